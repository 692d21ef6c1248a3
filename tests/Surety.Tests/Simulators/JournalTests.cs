using System.Diagnostics;
using Surety.Simulators;

namespace Surety.Tests.Simulators;

public class JournalTests
{
    private const string Sampled = "a: {method: lhs, of: g, samples: 8}";

    [Fact]
    public void A_study_that_is_killed_again_and_again_repeats_no_finished_run_and_gives_the_same_figures()
    {
        using var rig = new Rig("a: {method: lhs, of: g, samples: 60}", "sleep 0.01\n" + Rig.Margin);
        foreach (int reached in (int[])[5, 20, 40])
        {
            string[] finished = [.. rig.Journal.Select(line => line.Split('\t')[1])];
            int before = rig.Calls.Length;
            Process surety = rig.Start("--jobs", "2");
            Rig.Until(() => rig.Calls.Length >= reached, "some runs");
            surety.Kill();
            surety.WaitForExit();
            Assert.Empty(rig.Calls[before..].Intersect(finished));
        }
        int kept = rig.Journal.Length;
        CliRun resumed = rig.Run();
        Assert.InRange(kept, 34, 60);
        Assert.Equal(60 - kept, resumed.Number("a.simulator_runs.new"));
        Assert.InRange(rig.Calls.Length, 60, 66);
        Assert.Empty(rig.Stored("run-*"));
        rig.Forget();
        Assert.Equal(rig.Run("--jobs", "8")["a.percentiles"].ToString(), resumed["a.percentiles"].ToString());
    }

    [Fact]
    public void Two_processes_on_one_study_share_the_runs()
    {
        using var rig = new Rig("a: {method: form, failure: g < 0}, b: {method: lhs, of: g, samples: 30}", "sleep 0.02\n" + Rig.Margin);
        CliRun[] runs = [.. ((Process[])[rig.Start(), rig.Start()]).Select(Rig.Finish)];
        Assert.Equal(runs[0].Number("b.mean"), runs[1].Number("b.mean"));
        Assert.Equal(rig.Calls.Distinct(), rig.Calls);
        Assert.Equal(rig.Calls.Length, rig.Journal.Length);
    }

    [Fact]
    public void A_journal_cut_at_any_byte_gives_only_whole_runs_and_can_be_added_to()
    {
        using var workspace = new Workspace();
        RunJournal Opened(string folder)
        {
            var journal = new RunJournal(workspace.PathOf(folder), "x\tg");
            journal.Hold(() => { }, default).Dispose();
            return journal;
        }
        RunJournal whole = Opened("whole");
        string path = Path.Combine(whole.Folder, RunJournal.FileName);
        int heading = File.ReadAllBytes(path).Length;
        whole.Add("1", new([123.456]), durable: false);
        byte[] bytes = File.ReadAllBytes(path);
        for (int length = heading; length <= bytes.Length; length++)
        {
            File.WriteAllBytes(path, bytes[..length]);
            Opened("whole").Add("2", new([7]), durable: false);
            Assert.Equal(length >= bytes.Length - 1 ? [123.456] : null, Opened("whole").Find("1")?.Outputs);
            Assert.Equal([7], Opened("whole").Find("2").Outputs);
        }
    }

    // The checksum is CRC-32C, computed bit by bit from the polynomial 0x82F63B78.
    [Fact]
    public void A_journal_of_version_1_stays_readable()
    {
        using var workspace = new Workspace();
        workspace.Write(RunJournal.FileName, "surety-journal\t1\tQ n tide\tlevel velocity\nok\t570.4288339636755 0.029668090586048926 4.2\t5.3082 1.574\ta1eeb637\n");
        var journal = new RunJournal(workspace.Folder, "");
        journal.Hold(() => { }, default).Dispose();
        Assert.Equal([5.3082, 1.574], journal.Find(RunJournal.Key([570.4288339636755, 0.029668090586048926, 4.2])).Outputs);
    }

    [Fact]
    public void A_changed_digit_is_run_again_and_a_newer_journal_is_left_alone()
    {
        using var rig = new Rig(Sampled);
        double mean = rig.Run().Number("a.mean");
        string journal = rig.Stored("journal.tsv")[0], line = rig.Journal[0];
        File.WriteAllText(journal, File.ReadAllText(journal).Replace(line, line[..^10] + (line[^10] == '7' ? '8' : '7') + line[^9..]));
        CliRun again = rig.Run();
        Assert.Equal((1, mean), (again.Number("a.simulator_runs.new"), again.Number("a.mean")));

        File.WriteAllText(journal, "surety-journal\t2\t\n");
        Assert.Contains("not a journal of version 1", rig.Run().Errors);
        Assert.Equal("surety-journal\t2\t\n", File.ReadAllText(journal));
    }

    [Fact]
    public void Runs_are_reused_until_a_file_a_template_the_command_or_a_pattern_changes()
    {
        using var rig = new Rig(Sampled, keys: "templates: {in.txt: in.template}");
        double New() => rig.Run().Number("a.simulator_runs.new");
        void Edit(string from, string to) => rig.Workspace.Write("study.yaml", File.ReadAllText(rig.Workspace.PathOf("study.yaml")).Replace(from, to));
        rig.Workspace.Write("in.template", "{{c}}");
        Assert.Equal(8, New());
        Edit("templates:", "timeout: 50\n    templates:");
        rig.Script(Rig.Margin);
        Assert.Equal(0, New());
        rig.Script(Rig.Margin + " # revised");
        Assert.Contains("earlier runs are not used", rig.Run().Errors);
        Assert.Equal(16, rig.Calls.Length);
        rig.Script(Rig.Margin);
        Assert.DoesNotContain("earlier runs", rig.Run().Errors);
        Assert.Equal(16, rig.Calls.Length);
        rig.Workspace.Write("in.template", " {{c}}");
        Assert.Equal(8, New());
        Edit("\"{{S}}\"]", "\"{{S}}\", --fine]");
        Assert.Equal(8, New());
        Edit("'g = ", "'sum = ");
        Assert.Equal(8, New());
        Assert.Equal(8, rig.Run("--set", "c=1").Number("a.simulator_runs.new"));
    }

    [Fact]
    public void What_a_cluster_finished_is_taken_up_by_a_local_run()
    {
        using var rig = new Rig("");
        var simulator = new Simulator { Command = ["sh", rig.Workspace.PathOf("model.sh"), "{{R}}", "{{S}}"], Outputs = [SimulatorOutput.FromPattern("g", @"g = (\S+)")] };
        var recipe = new Recipe(simulator);
        var batch = SlurmBatch.Create(recipe, Path.Combine(rig.Workspace.PathOf("runs"), recipe.Fingerprint()), [[5, 1], [7, 2]], default);
        using (Process task = Process.Start(new ProcessStartInfo("sh", [batch.ScriptPath]) { WorkingDirectory = batch.Folder, Environment = { ["SLURM_JOB_ID"] = "1" } })) task.WaitForExit();

        var runner = new SimulatorRunner(simulator, new() { Folder = rig.Workspace.PathOf("runs") });
        Assert.Equal([4, 5, 6], runner.Run([[5, 1], [7, 2], [9, 3]]).Select(outputs => outputs.Value[0]));
        Assert.Equal(["5 1", "7 2", "9 3"], rig.Calls);
        Assert.False(Directory.Exists(batch.Folder));
    }

    [Fact]
    public void A_file_that_is_edited_during_the_runs_stops_them()
    {
        using var rig = new Rig(Sampled, "echo '# edited' >> \"$home/model.sh\"\n" + Rig.Margin);
        Assert.Contains("changed while the study was running", rig.Run("--jobs", "1").Errors);
        Assert.Single(rig.Calls);
    }
}
