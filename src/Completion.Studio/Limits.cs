namespace Completion.Studio;

/// <summary>How much the page may ask of the server. docs/studio.md states them.</summary>
internal static class Limits
{
    public const long UploadBytes = 512L << 20, ShelfBytes = 8L << 30, RequestBytes = 1L << 20;

    public const int Stages = 64;

    /// <summary>One runs, and the others wait.</summary>
    public const int QueuedRuns = 4;

    /// <summary>The pictures and results of older runs are forgotten.</summary>
    public const int KeptRuns = 6;
}

/// <summary>A request that is turned down, with its HTTP status.</summary>
internal sealed class RefusedException(int status, string message) : CompletionException(message)
{
    public int Status => status;
}
