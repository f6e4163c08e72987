using System.Runtime.InteropServices;

namespace Completion.Cli;

/// <summary>Ctrl-C asks the work to stop, so that it can tidy up. If it does not, the process ends anyway.</summary>
internal static class Interruption
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly CancellationTokenSource Source = new();

    public static CancellationToken Token => Source.Token;

    public static IDisposable Watch() => PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
    {
        signal.Cancel = true;
        new Thread(EndSoon) { IsBackground = true }.Start();
        Source.Cancel();
    });

    private static void EndSoon()
    {
        Thread.Sleep(Patience);
        Environment.Exit(ExitCode.Interrupted);
    }
}
