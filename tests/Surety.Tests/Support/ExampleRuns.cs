namespace Surety.Tests.Support;

/// <summary>Runs an example as a new user would: written out by 'surety new', away from the checkout.</summary>
internal static class ExampleRuns
{
    public static CliRun RunExample(this Workspace workspace, string name, params string[] options)
    {
        Assert.Equal(0, Workspace.Cli("new", name, workspace.Folder).Exit);
        return Workspace.Cli(["run", workspace.PathOf(name + ".yaml"), .. Permission(File.ReadAllText(Repository.Example(name))), .. options]);
    }

    /// <summary>The option that a study with simulators needs. The examples' outside programs are written in awk, without which the test is skipped.</summary>
    public static string[] Permission(string study)
    {
        if (!study.Contains("simulators:")) return [];
        Assert.SkipWhen(Surety.Simulators.Programs.Find("awk") is null, "awk is not on the PATH");
        return ["--allow-commands"];
    }
}
