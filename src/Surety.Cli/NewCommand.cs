using System.CommandLine;
using System.Text;
using Surety.Reports;
using Surety.Studies;

namespace Surety.Cli;

/// <summary>The new command. Its starters are the files of the examples folder, built into the program.</summary>
internal static class NewCommand
{
    /// <summary>The schema file that each starter's first line points an editor to.</summary>
    public const string SchemaFile = "surety.schema.json";

    private const string Prefix = "examples/", Extension = ".yaml";

    private static IEnumerable<string> Files => typeof(NewCommand).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal);

    public static IEnumerable<string> Templates => Files.Where(file => file.EndsWith(Extension, StringComparison.Ordinal)).Select(file => file[..^Extension.Length]);

    public static Command Create(Terminal terminal)
    {
        var template = new Argument<string?>("TEMPLATE") { Description = "The starter to write; leave it out to list them.", Arity = ArgumentArity.ZeroOrOne };
        var folder = new Argument<string?>("DIR") { Description = "Where to write it; here by default.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("new", "List the starter studies, or write one with its data.") { template, folder };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(template) is { } name) Write(name, parsed.GetValue(folder) ?? "", terminal);
            else List(terminal);
        });
        return command;
    }

    private static byte[] Content(string file)
    {
        using var content = new MemoryStream();
        using Stream resource = typeof(NewCommand).Assembly.GetManifestResourceStream(Prefix + file)!;
        resource.CopyTo(content);
        return content.ToArray();
    }

    private static void List(Terminal terminal)
    {
        int width = Templates.Max(name => name.Length);
        terminal.Output.WriteLine("Starter studies; 'surety new NAME' writes one here.\n");
        foreach (string name in Templates)
        {
            // The line after the schema's address says what the starter shows.
            string purpose = Encoding.UTF8.GetString(Content(name + Extension)).Split('\n')[1].TrimStart('#').Trim();
            foreach (var (index, line) in UserText.Wrap(purpose, Math.Max(20, terminal.Screen.Width - width - 4)).Index())
                terminal.Output.WriteLine($"  {(index == 0 ? name : "").PadRight(width)}  {line}");
        }
    }

    private static void Write(string given, string folder, Terminal terminal)
    {
        string name = Templates.FirstOrDefault(known => known.Equals(given, StringComparison.OrdinalIgnoreCase) || (known + Extension).Equals(given, StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"there is no starter '{given}'; {Prose.Suggest(given, Templates)}");
        string study = name + Extension, text = Encoding.UTF8.GetString(Content(study));

        // Its data are the other files that it mentions. A user's changed copy of any of them is never replaced.
        string[] files = [study, .. Files.Where(file => file != SchemaFile && !file.EndsWith(Extension, StringComparison.Ordinal) && text.Contains(file, StringComparison.Ordinal))];
        OutputFiles.Attempt(Path.Combine(folder, study), () =>
        {
            if (Array.Find(files, file => File.Exists(Path.Combine(folder, file)) && !File.ReadAllBytes(Path.Combine(folder, file)).AsSpan().SequenceEqual(Content(file))) is { } changed)
                throw new UsageException($"'{Path.Combine(folder, changed)}' exists and differs from the starter; rename it, or name another folder");
            if (folder.Length > 0) Directory.CreateDirectory(folder);
        });
        using var schema = new MemoryStream();
        JsonWriter.Write(Study.Schema(), schema);
        foreach (string file in files) OutputFiles.Replace(Path.Combine(folder, file), Content(file));
        OutputFiles.Replace(Path.Combine(folder, SchemaFile), schema.ToArray());
        string path = Path.Combine(folder, study);
        terminal.Output.WriteLine(UserText.Clean($"Wrote {Prose.List([.. files, SchemaFile])}{(folder.Length > 0 ? $" in {folder}" : "")}."));
        string permission = text.Contains("\nsimulators:", StringComparison.Ordinal) ? " --allow-commands" : "";
        terminal.Output.WriteLine(UserText.Clean($"Next: surety run {RunCommand.Quoted(path)}{permission} --report report.html"));
    }
}
