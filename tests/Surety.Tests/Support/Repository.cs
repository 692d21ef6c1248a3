namespace Surety.Tests.Support;

/// <summary>The files of the checkout that the tests run in.</summary>
internal static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    public static IEnumerable<string> Examples => Directory.EnumerateFiles(PathOf("examples"), "*.yaml").Select(Path.GetFileNameWithoutExtension).Order();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    public static string Example(string name) => PathOf("examples", name + ".yaml");

    private static string Find(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "Surety.slnx")) ? folder.FullName : Find(folder.Parent);
}
