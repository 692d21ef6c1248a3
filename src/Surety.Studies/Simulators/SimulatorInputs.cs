using Surety.Simulators;

namespace Surety.Studies;

/// <summary>Finds what a simulator's runs need on disk, so that a missing file or a bad placeholder shows before anything is run.</summary>
internal sealed class SimulatorInputs(InputFiles disk)
{
    private const int MostTemplateBytes = 64 << 20, MostFiles = 10_000;

    public Dictionary<string, string> Files { get; } = [];

    public Dictionary<string, SimulatorTemplate> Templates { get; } = [];

    public List<(string Name, Position At)> Uses { get; } = [];

    /// <summary>A file or folder keeps its path below the study's folder; one from elsewhere keeps only its name.</summary>
    public string AddFile(YamlScalar given)
    {
        string source = Locate(given), home = Locate(new(given.At, "."));
        string target = Path.GetRelativePath(home, source) is var below && !Path.IsPathRooted(below) && !below.StartsWith("..", StringComparison.Ordinal) ? below : Path.GetFileName(source);
        if (Path.GetRelativePath(source, home).Split('/', '\\')[0] is not ".." and var down && !Path.IsPathRooted(down))
            throw given.Fault("this folder holds the study and its runs; name the files that the program needs, or put them in a folder of their own");
        if (!Directory.Exists(source))
        {
            Add(target, source, given);
            return target;
        }
        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0, MaxRecursionDepth = 30 };
        string[] held = [.. Directory.EnumerateFiles(source, "*", options).Take(MostFiles + 1).Order(StringComparer.Ordinal)];
        if (held.Length is 0 or > MostFiles) throw given.Fault($"a folder to copy must hold from 1 to {Prose.Count(MostFiles)} files; check that it is the right one");
        foreach (string file in held) Add(Path.Combine(target, Path.GetRelativePath(source, file)), file, given);
        return target;
    }

    /// <summary>A template is written in the encoding that it was saved in, byte order mark and all, because that is what its program reads.</summary>
    public string AddTemplate(YamlScalar name, YamlScalar given)
    {
        string target = Inside(name.Text, name), path = disk.Locate(given.Text);
        byte[] bytes = disk.Read(Locate(given), MostTemplateBytes, given.At);
        var (encoding, _) = TextDecoder.Detect(bytes);
        string text = encoding.GetString(bytes);
        if (!encoding.GetBytes(text).AsSpan().SequenceEqual(bytes))
            throw given.Fault($"'{path}' is not text in one encoding, so filling it in would change other parts of it; save it as UTF-8, or list it under 'files'");

        int line = 1, lineStart = text.StartsWith('\uFEFF') ? 1 : 0, scanned = 0;
        if (Note(text, Place) == 0) throw given.Fault($"'{path}' holds no placeholder; write {{{{name}}}} where a value belongs, or list it under 'files'");
        return Templates.TryAdd(target, new(text) { Encoding = encoding }) ? target : throw name.Fault($"'{target}' is given twice; keep one");

        Position Place(int offset)
        {
            for (; scanned < offset; scanned++)
                if (text[scanned] == '\n' || (text[scanned] == '\r' && text[scanned + 1] != '\n')) (line, lineStart) = (line + 1, scanned + 1);
            return new(path, line, offset - lineStart + 1);
        }
    }

    /// <summary>The command, with a program that is given by path, or that lies among the files, located from the study.</summary>
    public ImmutableArray<string> Command(IReadOnlyList<YamlScalar> words)
    {
        YamlScalar first = words[0];
        if (first.Text.Contains("{{", StringComparison.Ordinal)) throw first.Fault("the program's own name cannot hold a placeholder; write each argument as its own item, as in [solver, \"{{name}}\"]");
        if (words.Count == 1 && first.Text.Trim().Contains(' ') && Programs.Find(first.Text) is null && !File.Exists(Locate(first)))
            throw first.Fault("no shell reads the command, so write the program and each argument as an item of a list, as in [python3, model.py]");
        string program = Programs.IsPath(first.Text) || Files.ContainsKey(first.Text) ? Locate(first) : first.Text;
        if (Programs.IsPath(first.Text) && !Path.IsPathRooted(first.Text) && Programs.Find(program) is null) Open(program, first);
        if (Programs.IsPath(program) && File.Exists(program)) disk.Note(program, null);

        foreach (YamlScalar word in words.Skip(1))
        {
            Note(word.Text, word.PlaceOf);
            if (word.Text is "<" or ">" or "|" or "&&" or "2>&1")
                throw word.Fault($"no shell reads the command, so '{word.Text}' would reach the program as text; use 'stdin' to feed it a file, or put the steps in a script");
        }

        // Later arguments may name files that the program is to write.
        if (words is [_, var script, ..] && !Path.IsPathRooted(script.Text) && File.Exists(disk.Locate(script.Text))
            && Path.GetRelativePath(".", script.Text).Replace('\\', '/') is var target && !Files.ContainsKey(target) && !Templates.ContainsKey(target))
            throw script.Fault($"the command runs in a fresh folder, where there is no '{script.Text}'; list it under 'files', and name it as it lies there");
        return [program, .. words.Skip(1).Select(word => word.Text)];
    }

    private static string Inside(string path, YamlScalar given)
    {
        try
        {
            return RunFolder.Inside(path);
        }
        catch (ArgumentException outside)
        {
            throw given.Fault(outside.Reason());
        }
    }

    private string Locate(YamlScalar given) => given.Text.Trim().Length > 0 && !given.Text.Contains('\0')
        ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(disk.Locate(given.Text))) : throw given.Fault("this is not a file name; give a path from the study's folder");

    private int Note(string text, Func<int, Position> place)
    {
        try
        {
            Placeholder[] found = new Template(text).Placeholders;
            Uses.AddRange(found.Select(field => (field.Name, place(field.Start))));
            return found.Length;
        }
        catch (TemplateException fault)
        {
            throw place(fault.Offset).Fault(fault.Message);
        }
    }

    private void Add(string target, string source, YamlScalar given)
    {
        Open(source, given);
        if (!Files.TryAdd(Inside(target, given), source)) throw given.Fault($"'{target}' is among the files twice; keep one");
    }

    // A mesh may be too large to read whole; a file that cannot be opened is read only for the sake of the fault.
    private void Open(string path, YamlScalar given)
    {
        try
        {
            RunFolder.OpenShared(path).Dispose();
            disk.Note(path, null);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            disk.Read(path, MostTemplateBytes, given.At);
        }
    }
}
