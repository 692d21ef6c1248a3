using Surety.Reports;

namespace Surety.Cli;

/// <summary>Writes result files: tried before the work starts, replaced in one step, and never over an input.</summary>
/// <param name="inputs">The files that the study reads.</param>
internal sealed class OutputFiles(IEnumerable<string> inputs)
{
    /// <summary>Refuses a report file or a folder of tables that could not be written.</summary>
    public void Prepare(string? page, string? folder)
    {
        if (page is not null)
        {
            Attempt(page, () =>
            {
                if (IsInput(page)) throw new UsageException($"--report would overwrite the input '{page}'; choose another name, such as report.html");
                if (Directory.Exists(page) || Path.EndsInDirectorySeparator(page) || (folder is not null && Resolve(page) == Resolve(folder)))
                    throw new UsageException($"--report needs a file name, and '{page}' is a folder; add one, such as report.html");
                if (Path.GetExtension(page).ToLowerInvariant() is not (".html" or ".htm"))
                    throw new UsageException($"--report writes a web page, so its name must end in .html, and '{page}' does not");
                if (File.Exists(page)) File.Open(page, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
                Probe(Path.GetDirectoryName(Resolve(page))!);
            });
        }
        if (folder is not null) Attempt(folder, () => Probe(folder));
    }

    /// <summary>Writes the report's tables and plots into a folder, and returns how many there were.</summary>
    public int WriteSet(Report report, string folder)
    {
        var files = FileSet.Of(report, name => IsInput(Path.Combine(folder, name))).ToList();
        foreach (var (name, content) in files) Replace(Path.Combine(folder, name), content);
        return files.Count;
    }

    /// <summary>Writes beside the file and then renames, so that a reader never sees half a file and a failure keeps the old one.</summary>
    public static void Replace(string path, byte[] content) => Attempt(path, () =>
    {
        string target = Resolve(path), temporary = Temporary(Path.GetDirectoryName(target)!);
        try
        {
            File.WriteAllBytes(temporary, content);
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    });

    public static void Attempt(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot write '{path}' ({failure.Message.TrimEnd('.')}); close it if another program has it open, or choose another place");
        }
    }

    private static string Temporary(string folder) => Path.Combine(folder, $".surety-{Path.GetRandomFileName()}.tmp");

    private static void Probe(string folder) => File.Create(Temporary(Directory.CreateDirectory(folder).FullName), 1, FileOptions.DeleteOnClose).Dispose();

    // The full path with every link followed, so that two names for one file compare equal.
    private static string Resolve(string path, int depth = 0)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent) return full;
        full = Path.Combine(Resolve(parent, depth), Path.GetFileName(full));
        return new FileInfo(full).LinkTarget is { } link && depth < 40 ? Resolve(Path.Combine(Path.GetDirectoryName(full)!, link), depth + 1) : full;
    }

    // Case is ignored everywhere: on Windows and macOS it does not tell files apart.
    private bool IsInput(string path) => inputs.Any(input => Resolve(input).Equals(Resolve(path), StringComparison.OrdinalIgnoreCase));
}
