namespace Completion.Cli;

internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2, Interrupted = 130;

    public static int For(Exception error) => error switch
    {
        OperationCanceledException => Interrupted,
        BadInputException => BadInput,
        _ => Failed,
    };
}
