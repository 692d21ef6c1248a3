using System.Text.RegularExpressions;
using Surety.Reliability;

namespace Surety.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] s_layers = ["Numerics", "Distributions", "Formulas", "Reliability", "FaultTrees", "Floods", "Maintenance", "Imprecise"];

    private static IEnumerable<(string Folder, string Path, string Text)> LibraryFiles => Directory.EnumerateFiles(Repository.PathOf("src", "Surety"), "*.cs", SearchOption.AllDirectories)
        .Select(path => (Path.GetRelativePath(Repository.PathOf("src", "Surety"), Path.GetDirectoryName(path)).Split(Path.DirectorySeparatorChar)[0], path, File.ReadAllText(path)));

    [Fact]
    public void Each_folder_of_the_library_uses_only_those_before_it()
    {
        foreach (var (folder, path, text) in LibraryFiles)
        {
            Assert.True(folder == "." || s_layers.Contains(folder), $"{folder} has no place in the order of layers");
            Assert.Contains(folder == "." ? "namespace Surety;" : $"namespace Surety.{folder}", text);
            foreach (string later in s_layers.Skip(Array.IndexOf(s_layers, folder) + 1))
                Assert.False(Regex.IsMatch(text, $@"Surety\.{later}\b|(?<![\w.]){later}\.[A-Z]"), $"{path} uses {later}");
        }
    }

    [Fact]
    public void The_library_knows_no_files_and_no_console() => Assert.All(LibraryFiles, file => Assert.DoesNotMatch(Outside(), file.Text));

    [Fact]
    public void The_writers_know_no_method() => Assert.All(Directory.EnumerateFiles(Repository.PathOf("src", "Surety.Reports"), "*.cs", SearchOption.AllDirectories),
        path => Assert.DoesNotMatch($@"Surety\.({string.Join('|', s_layers.Skip(1))})", File.ReadAllText(path)));

    [Fact]
    public void Only_the_libraries_have_public_types()
    {
        Assert.NotEmpty(typeof(Form).Assembly.GetExportedTypes());
        Assert.Empty(typeof(Surety.Studies.Study).Assembly.GetExportedTypes());
        Assert.Empty(typeof(Surety.Reports.Report).Assembly.GetExportedTypes());
    }

    [GeneratedRegex(@"\b(File|Directory|Console|Process)\.[A-Z]|\bFileStream\b")]
    private static partial Regex Outside();
}
