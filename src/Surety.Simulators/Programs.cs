namespace Surety.Simulators;

/// <summary>Finds programs, and writes their commands.</summary>
internal static class Programs
{
    public static bool IsPath(string program) => program.Contains('/') || program.Contains(Path.DirectorySeparatorChar);

    /// <summary>The file that a path or a name on the PATH stands for; null if there is none that may be run.</summary>
    public static string? Find(string program)
    {
        IEnumerable<string> places = IsPath(program) ? [program]
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted).Select(folder => Path.Combine(folder, program));
        string[] endings = OperatingSystem.IsWindows() && !Path.HasExtension(program) ? [".exe", ".com"] : OperatingSystem.IsWindows() ? ["", ".exe"] : [""];
        return places.SelectMany(place => endings.Select(ending => place + ending)).FirstOrDefault(MayRun);
    }

    /// <summary>One word for a POSIX shell, which reads nothing into what stands between single quotes.</summary>
    public static string Quote(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>A command as a person would type it.</summary>
    public static string Show(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "._-/+=:".Contains(c)) ? word : Quote(word)));

    private static bool MayRun(string path) => File.Exists(path)
        && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0);
}
