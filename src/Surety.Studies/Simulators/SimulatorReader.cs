using System.Text.RegularExpressions;
using Surety.Simulators;

namespace Surety.Studies;

/// <summary>One simulator of a study, read and found sound.</summary>
/// <param name="Recipe">The simulator.</param>
/// <param name="Command">Its command as the study gives it.</param>
/// <param name="Outputs">The entries that define its outputs, in order.</param>
/// <param name="Uses">Each placeholder's name, and where it is written.</param>
internal sealed record DeclaredSimulator(Recipe Recipe, string Command, IReadOnlyList<YamlEntry> Outputs, IReadOnlyList<(string Name, Position At)> Uses);

/// <summary>The keys of a simulator. They are read before the constants, so their numbers are plain ones.</summary>
internal static partial class SimulatorReader
{
    private static readonly Shape<YamlScalar> s_word = new((node, _) => node is YamlMap
        ? throw node.Fault("expected text, but YAML reads braces as keys and values; put a placeholder in quotes, as in \"{{name}}\"") : node.As<YamlScalar>("text"), Shapes.Text.Schema);

    private static readonly Key<IReadOnlyList<YamlScalar>> s_command = Shapes.ListOf(s_word).Required("command", "the program and its arguments, such as [python3, model.py]; no shell reads them");
    private static readonly Key<IReadOnlyList<YamlScalar>> s_files = Shapes.ListOf(s_word).Default("files", "files and folders to copy into each run's folder", []);

    private static readonly Key<IReadOnlyList<(string Name, YamlScalar Value)>> s_templates =
        Shapes.Named(s_word).Default("templates", "input files, each with the template that it is made from, such as {in.txt: in.template}; {{name}} becomes a value", []);

    private static readonly Key<string?> s_stdin = Shapes.Text.Optional("stdin", "one of the files or templates, to feed to the program's standard input");
    private static readonly Key<TimeSpan?> s_timeout = Shapes.Text.Select(Duration).Optional("timeout", "the longest that a run may take: seconds, or such as 10 min or 2 h");
    private static readonly Key<int?> s_retries = Count(100).Optional("retries", "the further attempts with on_failure: retry; 2 by default");

    private static readonly Key<FailurePolicy> s_onFailure = Shapes.Choice("policy", ("stop", FailurePolicy.Stop), ("retry", FailurePolicy.Retry), ("fail", FailurePolicy.Fail))
        .Default("on_failure", "what is done about a run without a result: stop (the default), retry, or fail, which counts it as failure", FailurePolicy.Stop);

    private static readonly Key<string?> s_pattern = Shapes.Text.Optional("pattern", @"a regular expression with brackets around the number, such as 'stress = (\S+)'");
    private static readonly Key<string?> s_json = Shapes.Text.Optional("json", "the path to the number in a JSON document, such as results.stress[0]");
    private static readonly Key<string?> s_file = Shapes.Text.Select(RunFolder.Inside).Optional("file", "the file to read, in the run's folder; standard output by default");

    private static readonly Key<PatternMatch> s_match = Shapes.Choice("match", ("only", PatternMatch.Only), ("first", PatternMatch.First), ("last", PatternMatch.Last))
        .Default("match", "which match of the pattern to take; by default all must agree", PatternMatch.Only);

    private static readonly Key<IReadOnlyList<(string Name, Fields Value)>> s_outputs = Shapes
        .Named(Shapes.Record([s_pattern, s_json, s_file, s_match, NameSection.UnitKey, NameSection.DescriptionKey], fields => fields))
        .Required("outputs", @"the numbers that a run gives, each under the name that formulas use, such as {stress: {pattern: 'stress = (\S+)'}}");

    private static readonly Key<string?> s_partition = Shapes.Text.Select(text => new SlurmOptions { Partition = text }.Partition).Optional("partition", "the partition");
    private static readonly Key<string?> s_account = Shapes.Text.Select(text => new SlurmOptions { Account = text }.Account).Optional("account", "the account to charge");
    private static readonly Key<string?> s_time = Shapes.Text.Select(text => new SlurmOptions { Time = text }.Time).Optional("time", "the limit for one task: minutes, hours:minutes:seconds or days-hours");
    private static readonly Key<string?> s_memory = Shapes.Text.Select(text => new SlurmOptions { Memory = text }.Memory).Optional("memory", "the memory of one run, such as 4G");
    private static readonly Key<int?> s_cpus = Count(100_000).Optional("cpus", "the processors of one run");

    private static readonly Key<SlurmOptions> s_slurm = Shapes.Record([s_partition, s_time, s_memory, s_account, s_cpus], keys => new SlurmOptions
    {
        Partition = keys.Get(s_partition),
        Time = keys.Get(s_time),
        Memory = keys.Get(s_memory),
        Account = keys.Get(s_account),
        Cpus = keys.Get(s_cpus),
    }).Default("slurm", "what its runs ask of the cluster under --executor slurm", new());

    private static readonly Key[] s_keys = [s_command, s_outputs, s_files, s_templates, s_stdin, s_timeout, s_onFailure, s_retries, s_slurm];

    public static Shape<DeclaredSimulator> Shape { get; } = Shapes.Record(s_keys, Build);

    private static Shape<int> Count(int most) => Shapes.Text
        .Where(text => int.TryParse(text, null, out int count) && count >= 1 && count <= most, $"a whole number from 1 to {Prose.Count(most)}").Select(text => int.Parse(text, provider: null));

    private static TimeSpan Duration(string text)
    {
        Match parts = Amount().Match(text.Trim());
        double unit = parts.Groups[2].Value.ToLowerInvariant() switch { "min" => 60, "h" => 3600, _ => 1 };
        return Scope.IsPlainNumber(parts.Groups[1].Value, out double amount) && amount * unit is >= 0.001 and <= Simulator.MostSeconds ? TimeSpan.FromSeconds(amount * unit)
            : throw new ArgumentException($"'{Prose.Excerpt(text)}' is not a time from 0.001 s to 555 h; give seconds, or such as 10 min or 2 h", nameof(text));
    }

    private static DeclaredSimulator Build(Fields keys)
    {
        if (keys.Has(s_retries) && keys.Get(s_onFailure) != FailurePolicy.Retry) throw keys.Fault(s_retries, "retries has no effect without 'on_failure: retry'; add that, or remove it");
        FaultList faults = keys.Scope.Faults;
        var inputs = new SimulatorInputs(keys.Scope.Source.Files);
        IReadOnlyList<YamlEntry> templates = (keys.Map[s_templates.Name] as YamlMap)?.Entries ?? [];
        List<SimulatorOutput> outputs = [];
        ImmutableArray<string> command = [];
        bool sound = faults.Try(() => outputs = faults.ReadAll(keys.Get(s_outputs), output => Output(output.Name, output.Value)))
            & faults.Try(() => faults.ReadAll(keys.Get(s_files), inputs.AddFile))
            & faults.Try(() => faults.ReadAll(templates, entry => inputs.AddTemplate(entry.Key, (YamlScalar)entry.Value)));
        if (!sound || !faults.Try(() => command = inputs.Command(keys.Get(s_command)))) throw new FaultException();
        if (inputs.Uses.Count == 0) throw keys.Fault(s_templates, "no value reaches this simulator, so every run would be the same; write {{name}} for a variable in a template or in the command");

        var simulator = new Simulator
        {
            Command = command,
            Outputs = [.. outputs],
            Files = inputs.Files.ToImmutableDictionary(),
            Templates = inputs.Templates.ToImmutableDictionary(),
            StandardInput = keys.Get(s_stdin),
            Timeout = keys.Get(s_timeout),
            OnFailure = keys.Get(s_onFailure),
            Slurm = keys.Get(s_slurm),
            Decode = bytes => TextDecoder.Decode(bytes).Text,
        };
        try
        {
            return new(new(simulator with { Retries = keys.Get(s_retries) ?? simulator.Retries }),
                Programs.Show(keys.Get(s_command).Select(word => word.Text)), ((YamlMap)keys.Map[s_outputs.Name]!).Entries, inputs.Uses);
        }
        catch (ArgumentException refused)
        {
            throw keys.Fault(Array.Find(s_keys, key => key.Name == refused.ParamName) ?? s_stdin, refused.Reason());
        }
    }

    private static SimulatorOutput Output(string name, Fields keys)
    {
        Key way = keys.OneOf(s_pattern, s_json);
        if (way == s_json && keys.Has(s_match)) throw keys.Fault(s_match, "match belongs to a pattern; remove it, and write [-1] in the path for the last of a list");
        try
        {
            return way == s_json ? SimulatorOutput.FromJson(name, keys.Get(s_json)!, keys.Get(s_file)) : SimulatorOutput.FromPattern(name, keys.Get(s_pattern)!, keys.Get(s_file), keys.Get(s_match));
        }
        catch (ArgumentException refused)
        {
            throw keys.Fault(way, refused.Reason());
        }
    }

    [GeneratedRegex(@"^(.*?)\s*(s|min|h|)$", RegexOptions.IgnoreCase)]
    private static partial Regex Amount();
}
