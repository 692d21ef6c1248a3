using Surety.Simulators;

namespace Surety.Tests.Simulators;

/// <summary>The two ways to start a program must behave alike.</summary>
public class ProcessTests
{
    [Theory, InlineData(true), InlineData(false)]
    public void A_program_gets_its_folder_arguments_and_input_and_leaves_its_output_and_exit_code(bool spawned)
    {
        using var rig = new Rig("");
        rig.Workspace.Write("in.txt", "fed\n");
        Assert.Equal(7, Run(spawned, rig, "cat; pwd -P; printf '%s\\n' \"$1\"; echo oops >&2; exit 7", "in.txt", null));
        Assert.Equal(["fed", rig.Workspace.Folder, "堤 '$(id)' *"], rig.Lines(RunFolder.Output));
        Assert.Equal(["oops"], rig.Lines(RunFolder.Errors));
        Assert.Equal(128 + 15, Run(spawned, rig, "cat; kill $$", null, null));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void No_helper_outlives_a_run_whether_it_ends_or_times_out(bool spawned)
    {
        using var rig = new Rig("");
        Assert.Equal(0, Run(spawned, rig, "sleep 100 & echo $! >> ids.log", null, null));
        Assert.Null(Run(spawned, rig, "(sleep 100 & echo $! >> ids.log); setsid sleep 100 & echo $! >> ids.log; wait", null, TimeSpan.FromSeconds(2)));
        Assert.Equal(3, rig.Lines("ids.log").Length);
        Rig.Until(() => rig.Lines("ids.log").All(Rig.HasEnded), "the helpers to be ended");
    }

    private static int? Run(bool spawned, Rig rig, string script, string input, TimeSpan? limit)
    {
        string[] arguments = ["-c", script, "sh", "堤 '$(id)' *"];
        if (!spawned) return ProcessTree.RunPiped("/bin/sh", arguments, rig.Workspace.Folder, input, limit, default);
        Assert.SkipUnless(LinuxSpawn.TryRun("/bin/sh", arguments, rig.Workspace.Folder, input, limit, default, out int? code), "this C library's posix_spawn cannot set a folder");
        return code;
    }
}
