using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Surety.Simulators;

namespace Surety.Tests.Simulators;

/// <summary>A private Slurm cluster of one node, with its own key, folder and loopback ports. It starts when a test first asks for it.</summary>
public sealed class SlurmCluster : IDisposable
{
    public const int ArrayLimit = 3;

    private readonly List<Process> _daemons = [];
    private string _folder;

    private string Configuration => Path.Combine(_folder, "slurm.conf");

    /// <summary>The lines that one of Slurm's commands prints.</summary>
    public string[] Call(string program, params string[] arguments)
    {
        using Process process = Start(program, arguments);
        return Rig.Finish(process).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }

    public void Dispose()
    {
        if (_folder is null) return;
        try
        {
            Call("scancel", "--partition=short");
            Call("scancel", "--partition=long");
            Rig.Until(() => Call("squeue", "-h").Length == 0, "the queue to empty");
        }
        finally
        {
            foreach (Process daemon in _daemons)
            {
                daemon.StandardInput.Close();
                daemon.WaitForExit();
                daemon.Dispose();
            }
            Directory.Delete(_folder, recursive: true);
        }
    }

    /// <summary>A study whose command, when started as a process, reaches this cluster.</summary>
    internal Rig Study(string analyses, string script = Rig.Margin, string keys = "")
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && ((string[])["/usr/sbin/slurmctld", "/usr/sbin/slurmd", "/usr/sbin/munged", "sbatch"]).All(program => Programs.Find(program) is not null),
            "Slurm is not installed; on Debian, install slurmctld, slurmd, slurm-client and munge");

        // Slurm listens on whatever the host name stands for.
        Assert.SkipUnless(Dns.GetHostEntry(Dns.GetHostName(), AddressFamily.InterNetwork).AddressList is [var address, ..] && IPAddress.IsLoopback(address),
            "the host name is not a loopback address, so a test cluster would not be private");
        if (_folder is null) Boot();
        return new Rig(analyses, script, keys) { Environment = { ["SLURM_CONF"] = Configuration } };
    }

    private static int[] FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return [((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port];
    }

    private void Boot()
    {
        _folder = Directory.CreateTempSubdirectory("surety-slurm").FullName;
        Call("chmod", "755", _folder);
        string host = Dns.GetHostName().Split('.')[0], socket = $"{_folder}/munge.socket";
        int[] ports = FreePorts();
        File.WriteAllText(Configuration, $"""
            ClusterName=surety
            SlurmctldHost={host}(localhost)
            SlurmctldPort={ports[0]}
            SlurmdPort={ports[1]}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            AuthType=auth/munge
            AuthInfo=socket={socket},cred_expire=5
            StateSaveLocation={Directory.CreateDirectory($"{_folder}/controller").FullName}
            SlurmdSpoolDir={Directory.CreateDirectory($"{_folder}/node").FullName}
            SlurmctldPidFile={_folder}/controller.pid
            SlurmdPidFile={_folder}/node.pid
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SlurmdParameters=config_overrides
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            MaxArraySize={ArrayLimit}
            NodeName=node NodeHostname={host} NodeAddr=localhost CPUs=4 RealMemory=1000
            PartitionName=short Nodes=node Default=YES
            PartitionName=long Nodes=node

            """.Replace("localhost", Dns.GetHostEntry(Dns.GetHostName(), AddressFamily.InterNetwork).AddressList[0].ToString()));
        Call("/usr/sbin/mungekey", "--create", $"--keyfile={_folder}/munge.key");
        Daemon("/usr/sbin/munged", "--foreground", $"--socket={socket}", $"--key-file={_folder}/munge.key", $"--pid-file={_folder}/munge.pid", $"--seed-file={_folder}/munge.seed", "--origin=127.0.0.1");
        Rig.Until(() => File.Exists(socket), "munged");
        Daemon("/usr/sbin/slurmctld", "-D");
        Rig.Until(() => Listeners().Length == 1, "slurmctld");
        Daemon("/usr/sbin/slurmd", "-D", "-N", "node");
        Rig.Until(() => Call("sinfo", "-h", "-o", "%t") is ["idle"], "the node");
        Assert.Equal([true, true], Listeners().Select(listener => IPAddress.IsLoopback(listener.Address)));

        IPEndPoint[] Listeners() => Array.FindAll(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), listener => ports.Contains(listener.Port));
    }

    // A shell ends the daemon when its input closes, which also happens if the tests are killed.
    private void Daemon(params string[] command)
    {
        _daemons.Add(Start("/bin/sh", ["-c", "\"$@\" & trap '' INT TERM HUP; read -r _; kill -s KILL $!; wait", "sh", .. command]));
        _daemons[^1].BeginOutputReadLine();
        _daemons[^1].BeginErrorReadLine();
    }

    private Process Start(string program, string[] arguments) => Rig.Launch(program, arguments, new() { ["SLURM_CONF"] = Configuration });
}
