using System.Text;

namespace Surety.Simulators;

/// <summary>What is done about a run that ends with an error, runs out of time, or gives no number. It never counts as safe.</summary>
public enum FailurePolicy
{
    /// <summary>The analysis stops.</summary>
    Stop,

    /// <summary>The run is tried again, up to <see cref="Simulator.Retries"/> times, and then the analysis stops.</summary>
    Retry,

    /// <summary>Every condition that uses the simulator counts as failed at that point; a quantity is undefined there.</summary>
    Fail,
}

/// <summary>An input file in which <c>{{name}}</c> or <c>{{name:format}}</c> stands for a value of the model.</summary>
/// <param name="Text">Its content.</param>
public sealed record SimulatorTemplate(string Text)
{
    /// <summary>The encoding to write it in; UTF-8 by default. No byte order mark is added.</summary>
    public Encoding Encoding { get; init; } = Encoding.UTF8;
}

/// <summary>An outside program that turns values of a model into numbers. It is run in a fresh folder for each point, without a shell.</summary>
public sealed record Simulator
{
    /// <summary>The program and its arguments. The arguments may hold placeholders, as a template does.</summary>
    public required ImmutableArray<string> Command { get; init; }

    /// <summary>The numbers that a run gives, by the names that formulas use for them.</summary>
    public required ImmutableArray<SimulatorOutput> Outputs { get; init; }

    /// <summary>Files to copy for each run: the path inside the run's folder, and the path of the original.</summary>
    public ImmutableDictionary<string, string> Files { get; init; } = [];

    /// <summary>Files to fill in for each run, by their paths inside the run's folder.</summary>
    public ImmutableDictionary<string, SimulatorTemplate> Templates { get; init; } = [];

    /// <summary>One of the files or templates, to be fed to the program's standard input; otherwise that is empty.</summary>
    public string? StandardInput { get; init; }

    /// <summary>The time after which a run fails, and is ended with every process that it started; no limit when null.</summary>
    public TimeSpan? Timeout { get; init => field = value is { } time ? TimeSpan.FromSeconds(Require.Within(time.TotalSeconds, 0.001, MostSeconds, nameof(Timeout))) : null; }

    /// <summary>What is done about a failed run.</summary>
    public FailurePolicy OnFailure { get; init; }

    /// <summary>The further attempts under <see cref="FailurePolicy.Retry"/>.</summary>
    public int Retries { get; init => field = (int)Require.Within(value, 1, 100, nameof(Retries)); } = 2;

    /// <summary>What its runs ask of a cluster, when they are sent to one.</summary>
    public SlurmOptions Slurm { get; init; } = new();

    internal const double MostSeconds = 2e6;

    /// <summary>Turns the bytes of an output into text.</summary>
    internal Func<byte[], string> Decode { get; init; } = bytes => new StreamReader(new MemoryStream(bytes)).ReadToEnd();
}
