using System.Text;
using Surety.Numerics;
using Surety.Simulators;

namespace Surety.Tests.Simulators;

public class SimulatorFuzzTests
{
    private static readonly string[] s_pieces =
        ["{{", "}}", "{", "}", "[", "]", "(", ")", ":", ",", ".", "..", "/", "\\", "'", "\"", "-", "*", "?", "$", "\n", "\r", "\t", " ", "\0", "堤", "😀", "\\ud800", "1e999", "99999999999", "D+", "F0.0", "null"];

    [Fact]
    public void A_mangled_simulator_or_template_is_accepted_or_refused_at_its_place()
    {
        const string Section = """
              m:
                command: [sh, model.sh, "{{x:E12.4}}"]
                files: [model.sh]
                templates: {deck/in.txt: in.template}
                stdin: deck/in.txt
                outputs: {g: {pattern: 'g = (\S+)', match: last}, h: {file: out.json, json: 'a.b[0]'}}
                timeout: 10 min
                on_failure: retry
                retries: 3
                slurm: {partition: p, time: '1:00', memory: 4G, cpus: 2}
            """;
        const string Deck = "x = {{x}}\r\n{{ x:F10.3 }}{{x:8}} {a: {b}}";
        using var workspace = new Workspace();
        workspace.Write("model.sh", "");
        var stream = new RandomStream(1);
        var exits = new HashSet<int>();
        for (int i = 0; i < 300; i++)
        {
            workspace.Write("in.template", i % 4 == 0 ? Mangled(Deck, stream) : Deck, Encoding.Default);
            string study = $"variables: {{x: {{distribution: normal, mean: 1, sd: 1}}}}\nanalyses: {{a: {{failure: g < h}}}}\nsimulators:\n{(i % 4 == 0 ? Section : Mangled(Section, stream))}";
            CliRun check = Workspace.Cli("check", workspace.Write("study.yaml", study, Encoding.Default));
            Assert.True(check.Exit == 0 || (check.Exit == 2 && (check.Errors.Contains("study.yaml:") || check.Errors.Contains("in.template:"))), $"{study}\n{check.Errors}");
            exits.Add(check.Exit);
        }
        Assert.Equal([0, 2], exits.Order());
    }

    [Fact]
    public void A_mangled_output_gives_a_finite_number_or_a_reason()
    {
        (SimulatorOutput Output, string Text)[] samples =
        [
            (SimulatorOutput.FromPattern("g", @"g =(.*)"), "step 1\ng = -1.5D+03\n"),
            (SimulatorOutput.FromPattern("g", @"g = (\d+\.\d+)?"), "g = 12.5 m"),
            (SimulatorOutput.FromJson("g", "a.b[-1]"), """{"a": {"b": [1, "2.5"]}}"""),
        ];
        var stream = new RandomStream(2);
        for (int i = 0; i < 6000; i++)
        {
            var (output, sample) = samples[i % samples.Length];
            string text = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(Mangled(sample, stream)));
            Exception thrown = Record.Exception(() => Assert.True(double.IsFinite(output.Read(text))));
            Assert.True(thrown is null or FormatException, $"{text}\n{thrown}");
        }
    }

    [Fact]
    public void A_mangled_journal_gives_each_run_as_it_was_or_not_at_all()
    {
        using var workspace = new Workspace();
        var journal = new RunJournal(workspace.Folder, "x\tg");
        journal.Hold(() => { }, default).Dispose();
        string heading = File.ReadAllText(workspace.PathOf(RunJournal.FileName));
        for (int x = 0; x < 4; x++) journal.Add($"{x}", new([x / 3.0]), durable: false);
        string lines = File.ReadAllText(workspace.PathOf(RunJournal.FileName))[heading.Length..];
        var stream = new RandomStream(3);
        for (int i = 0; i < 300; i++)
        {
            workspace.Write(RunJournal.FileName, heading + Mangled(lines, stream), Encoding.Default);
            var read = new RunJournal(workspace.Folder, "x\tg");
            read.Hold(() => { }, default).Dispose();
            Assert.Equal(read.Count, Enumerable.Range(0, 4).Count(x => read.Find($"{x}")?.Outputs[0] == x / 3.0));
        }
    }

    private static string Mangled(string text, RandomStream stream)
    {
        for (int edits = 1 + stream.NextIndex(2); edits > 0; edits--)
        {
            int at = stream.NextIndex(text.Length), cut = Math.Min(stream.NextIndex(4), text.Length - at);
            text = text[..at] + (stream.NextIndex(4) == 0 ? "" : s_pieces[stream.NextIndex(s_pieces.Length)]) + text[(at + cut)..];
        }
        return text;
    }
}
