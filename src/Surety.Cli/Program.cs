using Surety.Cli;

using var interruption = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The first Ctrl-C lets the finished analyses be reported; a second one ends the process.
    press.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
};
return CommandLine.Run(args, Terminal.OfProcess(), interruption.Token);
