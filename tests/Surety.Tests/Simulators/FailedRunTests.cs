using System.Diagnostics;

namespace Surety.Tests.Simulators;

public class FailedRunTests
{
    // No result where S > 3, which has probability Φ(−1).
    private const string Diverges = "if awk -v s=\"$2\" 'BEGIN { exit !(s > 3) }'; then echo noise >&2; echo 'solver diverged' >&2; exit 3; fi\n" + Rig.Margin;
    private const string Lingers = "(sleep 100 & echo $! >> \"$home/ids.log\")\nsetsid sleep 100 &\necho $! >> \"$home/ids.log\"\nwait";
    private const double Beyond = 0.158655;

    [Fact]
    public void By_default_a_failed_run_stops_the_analysis_keeps_its_folder_and_shows_its_error_output()
    {
        using var rig = new Rig("a: {method: lhs, failure: g < 0, samples: 50}", Diverges);
        CliRun run = rig.Run("--jobs", "1");
        Assert.Equal(1, run.Exit);
        string folder = Assert.Single(rig.Stored("failed-*"));
        Assert.Contains($"ended with exit code 3; its error output ends \"noise | solver diverged\"; its folder is '{folder}'", run["a.error"].GetString());
        Assert.True(File.Exists(Path.Combine(folder, "model.sh")));
        Assert.Equal(rig.Calls.Length - 1, rig.Journal.Length);
    }

    [Theory, InlineData("monte_carlo"), InlineData("sobol")]
    public void No_other_block_of_samples_is_begun_after_a_run_has_stopped_the_analysis(string method)
    {
        using var rig = new Rig($"a: {{method: {method}, of: g, samples: 8192}}", "exit 1");
        Assert.Equal(1, rig.Run("--jobs", "1", "--threads", "8").Exit);
        Assert.Single(rig.Calls);
    }

    [Fact]
    public void Counted_as_failed_it_fails_a_condition_of_either_direction_and_is_not_run_again()
    {
        const string Keys = "method: lhs, samples: 50, centered: true";
        using var rig = new Rig($"low: {{{Keys}, failure: g < -99}}, high: {{{Keys}, failure: g > 99 and sum > 99}}, spread: {{{Keys}, of: g}}", Diverges, "on_failure: fail");
        CliRun run = rig.Run();

        // Eight of the fifty strata have their midpoints beyond one standard deviation.
        Assert.Equal((0.16, 0.16, 8), (run.Number("low.pf"), run.Number("high.pf"), run.Number("spread.undefined_samples")));
        Assert.Contains("8 of 50 runs gave no result", run.Warnings("high"));
        Assert.Contains("solver diverged", rig.Run().Warnings("low"));
        Assert.Equal(50, rig.Calls.Length);

        rig.Study($"low: {{{Keys}, failure: g < -99}}");
        Assert.Equal(1, rig.Run().Exit);
    }

    [Fact]
    public void Kriging_learns_the_region_where_runs_fail()
    {
        using var rig = new Rig("a: {method: kriging, failure: g < -99, max_evaluations: 80}", Diverges, "on_failure: fail");
        CliRun run = rig.Run();
        Assert.InRange(Beyond, run.Number("a.interval.0"), run.Number("a.interval.1"));
        Near.Relative(Beyond, run.Number("a.pf"), 0.2);
        Assert.Contains("counted as failures", run.Warnings("a"));
    }

    [Fact]
    public void Retry_gets_past_a_passing_fault_and_stops_at_a_lasting_one()
    {
        using var rig = new Rig("a: {method: lhs, of: g, samples: 4}", "mkdir \"$home/tried $1\" 2>/dev/null && { echo 'no licence' >&2; exit 1; }\n" + Rig.Margin, "on_failure: retry\nretries: 3");
        CliRun run = rig.Run();
        Assert.Equal((0, 8), (run.Exit, rig.Calls.Length));
        Assert.Contains("4 attempt(s) failed", run.Warnings("a"));

        rig.Script("exit 1");
        Assert.Contains("tried 4 times", rig.Run().Errors);
    }

    [Theory]
    [InlineData("echo 'g = NaN'", "'NaN' is not a finite number")]
    [InlineData("echo 'g = ******'", "'******' is not a finite number")]
    [InlineData("echo finished", "gave no g in its standard output: nothing matches")]
    [InlineData("echo 'g = 1'; echo 'g = 2'", "match: last")]
    [InlineData("echo 'g = 1'; echo 'sum = 1'; kill -s SEGV $$", "exit code 139")]
    public void A_run_without_one_sound_number_is_a_failed_run(string script, string complaint)
    {
        using var rig = new Rig("a: {method: mfosm, failure: g < 0}", script);
        Assert.Contains(complaint, rig.Run()["a.error"].GetString());
    }

    [Fact]
    public void A_program_that_cannot_start_is_never_counted_as_a_failure_of_the_design()
    {
        using var rig = new Rig("a: {method: lhs, failure: g < 0, samples: 9}", "./no-such-solver", "on_failure: fail");
        Assert.Contains("Check the command", rig.Run()["a.error"].GetString());
    }

    [Fact]
    public void A_time_out_ends_orphans_and_children_in_other_sessions()
    {
        using var rig = new Rig("a: {method: mfosm, failure: g < 0}", Lingers, "timeout: 2 s");
        Assert.Contains("did not end within 2 s", rig.Run().Errors);
        Assert.Equal(2, rig.Lines("ids.log").Length);
        Rig.Until(() => rig.Lines("ids.log").All(Rig.HasEnded), "the helpers to be ended");
    }

    [Theory, InlineData("INT"), InlineData("TERM")]
    public void A_signal_ends_the_runs_and_records_no_failure(string signal)
    {
        using var rig = new Rig("a: {method: lhs, failure: g < 0, samples: 9}, b: {method: lhs, of: g, samples: 4}", Lingers, "on_failure: fail");
        Process surety = rig.Start("--jobs", "3");
        Rig.Until(() => rig.Lines("ids.log").Length == 6, "three runs at once");
        Rig.Signal(surety, signal);
        Assert.NotEqual(0, Rig.Finish(surety).Exit);
        Rig.Until(() => rig.Lines("ids.log").All(Rig.HasEnded), "the helpers to be ended");
        Assert.Equal(3, rig.Calls.Length);
        Assert.Single(File.ReadAllLines(rig.Stored("journal.tsv")[0]));
    }
}
