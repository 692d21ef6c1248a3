namespace Surety.Tests.Support;

/// <summary>Runs an example as a new user would: written out by 'surety new', away from the checkout.</summary>
internal static class ExampleRuns
{
    public static CliRun RunExample(this Workspace workspace, string name, params string[] options)
    {
        Assert.Equal(0, Workspace.Cli("new", name, workspace.Folder).Exit);
        return Workspace.Cli(["run", workspace.PathOf(name + ".yaml"), .. options]);
    }
}
