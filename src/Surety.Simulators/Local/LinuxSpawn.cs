using System.Collections;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Surety.Simulators;

/// <summary>
/// Does the work of <see cref="ProcessTree"/> with one call of posix_spawn, which opens the files and the session itself.
/// That saves a helper program, three pipes and two threads, which are most of what a short run costs.
/// </summary>
internal static class LinuxSpawn
{
    private const int SigPipe = 13, Interrupted = 4, ById = 1;
    private const int ReadOnly = 0, WriteAnew = 0x241, AnyoneMayWrite = 0x1B6, ExitedButKept = 0x1000004;
    private const short DefaultSignals = 0x04, OwnMask = 0x08, OwnSession = 0x80;

    // More than any C library needs for one of its opaque structures.
    private const int StructureBytes = 512;

    // As process 1 of a container, the runtime collects every child, and the exit code would be lost. Before glibc 2.29 the folder cannot be set.
    private static readonly bool s_isAvailable = OperatingSystem.IsLinux() && Environment.ProcessId != 1
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "posix_spawn_file_actions_addchdir_np", out _);

    /// <summary>False if the program was not started. Otherwise the exit code is 128 and the signal if one ended it, and null if it ran out of time.</summary>
    public static bool TryRun(string program, string[] arguments, string folder, string? input, TimeSpan? limit, CancellationToken cancellationToken, out int? code)
    {
        code = null;
        if (!s_isAvailable || Start(program, arguments, folder, input) is not { } id) return false;
        using var clock = new CancellationTokenSource(limit ?? Timeout.InfiniteTimeSpan);

        // It is collected only after the last signal, so its id cannot have passed to another process.
        using (clock.Token.Register(() => End(id)))
        using (cancellationToken.Register(() => End(id)))
            Await(() => WaitId(ById, id, new byte[StructureBytes], ExitedButKept));
        ProcessTree.EndGroup(id);
        int status = 0;
        Await(() => WaitPid(id, out status, 0));
        int signal = status & 0x7F;
        code = signal == 0 ? (status >> 8) & 0xFF : clock.IsCancellationRequested ? null : 128 + signal;
        return true;
    }

    private static int? Start(string program, string[] arguments, string folder, string? input)
    {
        IDictionary variables = Environment.GetEnvironmentVariables();
        variables["PWD"] = folder;
        string?[] environment = [.. variables.Keys.Cast<string>().Select(name => $"{name}={variables[name]}"), null];
        byte[] actions = new byte[StructureBytes], attributes = new byte[StructureBytes], none = new byte[StructureBytes], pipe = new byte[StructureBytes];
        if (InitActions(actions) != 0) return null;
        try
        {
            // The runtime ignores SIGPIPE, which a program's own pipelines rely on.
            int faults = AddFolder(actions, folder) | AddOpen(actions, 0, input ?? "/dev/null", ReadOnly, 0)
                | AddOpen(actions, 1, RunFolder.Output, WriteAnew, AnyoneMayWrite) | AddOpen(actions, 2, RunFolder.Errors, WriteAnew, AnyoneMayWrite)
                | InitAttributes(attributes) | AddSignal(pipe, SigPipe) | SetDefaults(attributes, pipe) | SetMask(attributes, none)
                | SetFlags(attributes, DefaultSignals | OwnMask | OwnSession);
            return faults == 0 && Spawn(out int id, program, actions, attributes, [program, .. arguments, null], environment) == 0 ? id : null;
        }
        finally
        {
            _ = FreeActions(actions);
        }
    }

    private static void Await(Func<int> wait)
    {
        while (wait() < 0)
        {
            int error = Marshal.GetLastPInvokeError();
            if (error != Interrupted) throw new AnalysisException($"a run's exit code was lost ({new Win32Exception(error).Message}); start Surety from a program that does not ignore SIGCHLD");
        }
    }

    private static void End(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            ProcessTree.EndDescendants(process);
        }
        catch (ArgumentException)
        {
            // It has just ended by itself.
        }
        ProcessTree.EndGroup(id);
    }

    [DllImport("libc", EntryPoint = "posix_spawn", BestFitMapping = false)]
    private static extern int Spawn(out int id, string path, byte[] actions, byte[] attributes, string?[] arguments, string?[] environment);

    [DllImport("libc", EntryPoint = "posix_spawn_file_actions_init")]
    private static extern int InitActions(byte[] actions);

    [DllImport("libc", EntryPoint = "posix_spawn_file_actions_destroy")]
    private static extern int FreeActions(byte[] actions);

    [DllImport("libc", EntryPoint = "posix_spawn_file_actions_addchdir_np", BestFitMapping = false)]
    private static extern int AddFolder(byte[] actions, string path);

    [DllImport("libc", EntryPoint = "posix_spawn_file_actions_addopen", BestFitMapping = false)]
    private static extern int AddOpen(byte[] actions, int descriptor, string path, int flags, int mode);

    [DllImport("libc", EntryPoint = "posix_spawnattr_init")]
    private static extern int InitAttributes(byte[] attributes);

    [DllImport("libc", EntryPoint = "posix_spawnattr_setflags")]
    private static extern int SetFlags(byte[] attributes, short flags);

    [DllImport("libc", EntryPoint = "posix_spawnattr_setsigdefault")]
    private static extern int SetDefaults(byte[] attributes, byte[] signals);

    [DllImport("libc", EntryPoint = "posix_spawnattr_setsigmask")]
    private static extern int SetMask(byte[] attributes, byte[] signals);

    [DllImport("libc", EntryPoint = "sigaddset")]
    private static extern int AddSignal(byte[] signals, int signal);

    [DllImport("libc", EntryPoint = "waitid", SetLastError = true)]
    private static extern int WaitId(int kind, int id, byte[] information, int options);

    [DllImport("libc", EntryPoint = "waitpid", SetLastError = true)]
    private static extern int WaitPid(int id, out int status, int options);
}
