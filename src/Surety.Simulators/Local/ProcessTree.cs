using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Surety.Simulators;

/// <summary>
/// Runs one program to its end, with its output in files. On Linux the program leads a process group
/// of its own, so even a helper whose parent has gone can be ended with it.
/// </summary>
internal static class ProcessTree
{
    private const int SigKill = 9;

    private static readonly string? s_setsid = OperatingSystem.IsLinux() ? Programs.Find("setsid") : null;

    /// <summary>The exit code; null if it ran out of time.</summary>
    /// <exception cref="AnalysisException">The program cannot be started.</exception>
    public static int? Run(string program, string[] arguments, string folder, string? input, TimeSpan? limit, CancellationToken cancellationToken) =>
        LinuxSpawn.TryRun(program, arguments, folder, input, limit, cancellationToken, out int? code) ? code : RunPiped(program, arguments, folder, input, limit, cancellationToken);

    /// <summary>The same by the runtime's own means, on any system.</summary>
    public static int? RunPiped(string program, string[] arguments, string folder, string? input, TimeSpan? limit, CancellationToken cancellationToken)
    {
        var start = new ProcessStartInfo(s_setsid ?? program, s_setsid is null ? arguments : [program, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PWD"] = folder;
        using Process process = Start(start, program);
        Exception? lost = null;
        Thread[] copiers = [Background(() => Save(process.StandardOutput.BaseStream, RunFolder.Output)), Background(() => Save(process.StandardError.BaseStream, RunFolder.Errors))];
        if (input is null) process.StandardInput.Close();
        else Background(() => Feed(Path.Combine(folder, input), process.StandardInput.BaseStream));

        bool ended;
        using (cancellationToken.Register(() => End(process))) ended = process.WaitForExit(limit ?? Timeout.InfiniteTimeSpan);
        End(process);
        process.WaitForExit();

        // A server that the program left behind may keep the pipes open for ever; by then all that matters has been read.
        foreach (Thread copier in copiers) copier.Join(TimeSpan.FromSeconds(5));
        return lost is not null ? throw new IOException(lost.Message, lost) : ended ? process.ExitCode : null;

        void Save(Stream pipe, string name)
        {
            try
            {
                using (pipe)
                using (var file = new FileStream(Path.Combine(folder, name), FileMode.Create, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0))
                    pipe.CopyTo(file);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ObjectDisposedException)
            {
                lost = failure;
            }
        }
    }

    /// <summary>Ends a process and all that can be traced to it through their parents.</summary>
    public static void EndDescendants(Process process)
    {
        try
        {
            if (!process.HasExited) process.Kill(entireProcessTree: true);
        }
        catch (Exception failure) when (failure is AggregateException or Win32Exception)
        {
            // Some descendant belongs to another user; the rest have been ended.
        }
    }

    /// <summary>Ends the process group that a process leads, or led.</summary>
    public static void EndGroup(int leader) => _ = Kill(-leader, SigKill);

    private static Process Start(ProcessStartInfo start, string program)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new AnalysisException($"'{program}' could not be started ({new Win32Exception(failure.NativeErrorCode).Message}); check the command");
        }
    }

    // The pool's threads may all be busy, and output that is read late would look cut short.
    private static Thread Background(Action work)
    {
        var thread = new Thread(() => work(), 256 << 10) { IsBackground = true };
        thread.Start();
        return thread;
    }

    private static void Feed(string path, Stream pipe)
    {
        try
        {
            using (pipe)
            using (FileStream file = RunFolder.OpenShared(path))
                file.CopyTo(pipe);
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            // A program need not read all of its input.
        }
    }

    private static void End(Process process)
    {
        EndDescendants(process);
        if (s_setsid is not null) EndGroup(process.Id);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}
