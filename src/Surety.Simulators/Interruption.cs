using System.Runtime.InteropServices;

namespace Surety.Simulators;

/// <summary>A caller's cancellation joined with signals that are about to end this process, so that runs and jobs do not outlive it.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly TaskCompletionSource _tidied = new();
    private readonly IDisposable[] _registrations;

    /// <summary>A signal takes its usual course once this has been disposed, or after half a minute.</summary>
    public Interruption(PosixSignal[] signals, CancellationToken cancellationToken) => _registrations =
    [
        cancellationToken.Register(_source.Cancel),
        .. signals.Select(signal => PosixSignalRegistration.Create(signal, _ =>
        {
            _source.Cancel();
            _tidied.Task.Wait(TimeSpan.FromSeconds(30), CancellationToken.None);
        })),
    ];

    public CancellationToken Token => _source.Token;

    // The source holds no timer, and a signal's handler may still be on its way to it, so it is left to the collector.
    public void Dispose()
    {
        _tidied.TrySetResult();
        foreach (IDisposable registration in _registrations) registration.Dispose();
    }
}
