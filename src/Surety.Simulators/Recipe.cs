using System.Security.Cryptography;
using System.Text;

namespace Surety.Simulators;

/// <summary>A simulator that has been checked: how to lay out a run's folder, what to start there, and how to read the results.</summary>
internal sealed class Recipe
{
    private const long MostOutputBytes = 256 << 20;

    private readonly (string Target, string Source)[] _files;
    private readonly (string Target, Template Template, Encoding Encoding)[] _templates;
    private readonly Template[] _arguments;
    private readonly List<(string Path, long Length, DateTime Written)> _hashed = [];

    /// <exception cref="ArgumentException">The simulator is not sound.</exception>
    public Recipe(Simulator simulator)
    {
        Simulator = simulator;
        Require.That(simulator.Command is { IsDefault: false } and [{ Length: > 0 }, ..] && !simulator.Command.Any(word => word.Contains('\0')), "command", "the command must name a program, as in [python3, model.py]");
        Require.That(!simulator.Outputs.IsDefaultOrEmpty, "outputs", "a simulator needs at least one output");
        string program = simulator.Command[0];
        Program = Programs.IsPath(program) ? Path.GetFullPath(program) : program;

        // Windows hands a batch file's arguments to cmd.exe, whose special signs no quoting makes safe.
        Require.That(Path.GetExtension(program).ToLowerInvariant() is not (".bat" or ".cmd") || !simulator.Command.Any(word => word.Any("&|<>^%!\"\r\n".Contains)), "command",
            "a batch file's name and arguments cannot hold & | < > ^ % ! or quotes; put such text in a template");
        _arguments = [.. simulator.Command.Skip(1).Select(word => new Template(word))];
        _files = [.. simulator.Files.Select(file => (Target: RunFolder.Inside(file.Key), Path.GetFullPath(file.Value))).OrderBy(file => file.Target, StringComparer.Ordinal)];
        _templates = [.. simulator.Templates.Select(file => (Target: RunFolder.Inside(file.Key), new Template(file.Value.Text), file.Value.Encoding)).OrderBy(file => file.Target, StringComparer.Ordinal)];
        StandardInput = simulator.StandardInput is { } fed ? RunFolder.Inside(fed) : null;
        Placeholders = [.. _arguments.Concat(_templates.Select(file => file.Template)).SelectMany(template => template.Placeholders)];
        Inputs = [.. Placeholders.Select(field => field.Name).Distinct()];
        CheckTargets();
    }

    public Simulator Simulator { get; }

    /// <summary>A full path, or a name to look up on the PATH.</summary>
    public string Program { get; }

    public string? StandardInput { get; }

    public Placeholder[] Placeholders { get; }

    /// <summary>The names whose values make a point.</summary>
    public ImmutableArray<string> Inputs { get; }

    /// <summary>A digest of all but the point that decides a run's results. It holds no folder name, so a study may be moved.</summary>
    public string Fingerprint()
    {
        string[] words = [.. Simulator.Command.Skip(1)];
        string[] parts =
        [
            "program", Path.GetFileName(Program), Programs.Find(Program) is { } found ? Digest(found) : "",
            .. words.SelectMany(word => (string[])["argument", word, Path.IsPathRooted(word) && File.Exists(word) ? Digest(word) : ""]),
            .. _files.SelectMany(file => (string[])["file", file.Target, Digest(file.Source)]),
            .. _templates.SelectMany(file => (string[])["template", file.Target, file.Template.Text, file.Encoding.WebName]),
            .. Simulator.Outputs.SelectMany(output => (string[])["output", output.File ?? "", output.Rule]),
            "stdin", StandardInput ?? "",
        ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => $"{part.Length}:{part}")))))[..16];
    }

    public string[] Arguments(double[] point) => Array.ConvertAll(_arguments, word => Fill(word, point));

    /// <summary>Makes a run's folder, with its files and filled templates.</summary>
    /// <exception cref="AnalysisException">A file has changed since the fingerprint was taken.</exception>
    public void Stage(string folder, double[] point)
    {
        Directory.CreateDirectory(folder);
        foreach (var (target, source) in _files) File.Copy(source, Place(target));
        foreach (var (target, template, encoding) in _templates) File.WriteAllBytes(Place(target), encoding.GetBytes(Fill(template, point)));
        foreach (var (path, length, written) in _hashed)
            if (Stamp(path) != (path, length, written)) throw new AnalysisException($"'{path}' changed while the study was running, so its runs would not belong together; run the study again");

        string Place(string target)
        {
            string path = Path.Combine(folder, target);
            if (target.Contains('/')) Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return path;
        }
    }

    /// <summary>The outputs of a finished run.</summary>
    /// <exception cref="FormatException">One is missing or unreadable.</exception>
    public double[] Read(string folder)
    {
        var texts = new Dictionary<string, string>();
        return [.. Simulator.Outputs.Select(output =>
        {
            string file = output.File ?? RunFolder.Output;
            try
            {
                return output.Read(texts.TryGetValue(file, out string? text) ? text : texts[file] = Text(Path.Combine(folder, file)));
            }
            catch (FormatException fault)
            {
                throw new FormatException($"gave no {output.Name} in {output.File ?? "its standard output"}: {fault.Message}");
            }
        })];
    }

    private static (string, long, DateTime) Stamp(string path)
    {
        var file = (FileInfo)(File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path));
        return (path, file.Length, file.LastWriteTimeUtc);
    }

    private string Text(string path)
    {
        if (!File.Exists(path)) throw new FormatException("there is no such file");
        using FileStream file = RunFolder.OpenShared(path);
        var bytes = new byte[file.Length <= MostOutputBytes ? file.Length : throw new FormatException($"it is larger than {MostOutputBytes >> 20} MB; let the program write the value to a small file")];
        file.ReadExactly(bytes);
        return Simulator.Decode(bytes);
    }

    private string Fill(Template template, double[] point) => template.Fill(name => point[Inputs.IndexOf(name)]);

    private string Digest(string path)
    {
        _hashed.Add(Stamp(path));
        using FileStream file = RunFolder.OpenShared(path);
        return file.CanSeek && file.Length > 0 ? Convert.ToHexString(SHA256.HashData(file)) : "empty";
    }

    // Case is ignored: on Windows and macOS it does not tell files apart.
    private void CheckTargets()
    {
        string[] targets = [.. _files.Select(file => file.Target), .. _templates.Select(file => file.Target)];
        var taken = new HashSet<string>([RunFolder.Output, RunFolder.Errors], StringComparer.OrdinalIgnoreCase);
        foreach (string target in targets.OrderBy(target => target.Length))
        {
            bool underFile = target.Index().Any(letter => letter.Item == '/' && taken.Contains(target[..letter.Index]));
            Require.That(!underFile && taken.Add(target), "files", $"'{target}' would replace another file in the run's folder; rename or remove one");
        }
        Require.That(StandardInput is null || targets.Contains(StandardInput), "stdin", $"'{StandardInput}' is not one of the files or templates; {Prose.Suggest(StandardInput ?? "", targets)}");
        foreach (SimulatorOutput output in Simulator.Outputs)
        {
            Require.That(!targets.Contains(output.File, StringComparer.OrdinalIgnoreCase), "outputs",
                $"{output.Name} is read from '{output.File}', which is also put in the folder beforehand, so an old value could pass for a result; leave it out of the files, or write the results to another file");
        }
    }
}
