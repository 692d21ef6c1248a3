using System.Text;

namespace Surety.Simulators;

/// <summary>What every run's folder has in common, wherever it is run.</summary>
internal static class RunFolder
{
    public const string Output = "surety-stdout.txt", Errors = "surety-stderr.txt";

    private const int TailBytes = 1500, TailLines = 5;

    /// <summary>A path that stays inside the folder on every system, with forward slashes.</summary>
    /// <exception cref="ArgumentException">It could lead outside, or is not the name of a file.</exception>
    public static string Inside(string path)
    {
        string[] parts = [.. path.Split('/', '\\').Where(part => part != ".")];
        Require.That(parts.Length > 0 && parts.All(part => part.Trim('.', ' ').Length > 0 && part.Length < 250 && !part.Contains(':') && !part.Any(char.IsControl)), nameof(path),
            $"'{Prose.Excerpt(path)}' is not a file inside the run's folder; give a name such as in.txt or data/in.txt, without '..' or a leading '/'");
        return string.Join('/', parts);
    }

    /// <summary>A folder name that no other attempt has had, so a process left over from a killed study cannot disturb a new one.</summary>
    public static string Fresh(string parent, string prefix) => Path.Combine(parent, prefix + Guid.NewGuid().ToString("N")[..12]);

    /// <summary>The last lines of a file, as one line; null if it is empty or missing.</summary>
    public static string? Tail(string path, Func<byte[], string> decode)
    {
        if (!File.Exists(path)) return null;
        using FileStream file = OpenShared(path);
        var bytes = new byte[Math.Min(file.Length, TailBytes)];
        file.Seek(-bytes.Length, SeekOrigin.End);
        file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);

        // The cut may have split a character.
        if (file.Length > TailBytes && Array.IndexOf(bytes, (byte)'\n') is >= 0 and var cut && cut < bytes.Length - 2) bytes = bytes[(cut + 1)..];
        string[] lines = decode(bytes).Split(['\n', '\r'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return lines.Length == 0 ? null : string.Join(" | ", lines.TakeLast(TailLines).Select(line => line.Length > 300 ? "…" + line[^300..] : line));
    }

    public static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);

    /// <summary>Writes beside the file and renames, so that a kill leaves the whole file or none.</summary>
    public static void WriteWhole(string path, string text)
    {
        using (var file = new FileStream(path + ".new", FileMode.Create))
        {
            file.Write(Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }
        File.Move(path + ".new", path, overwrite: true);
    }

    /// <summary>Removes a folder of our own. False if something still holds it; the next start tries again.</summary>
    public static bool Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
