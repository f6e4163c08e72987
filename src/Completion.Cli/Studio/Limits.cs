namespace Completion.Studio;

/// <summary>How much the page may ask of the server. docs/studio.md states those that a user can meet.</summary>
internal static class Limits
{
    public const long UploadBytes = 512L << 20, ShelfBytes = 8L << 30;

    /// <summary>A request carries its masks, and the strokes that made them.</summary>
    public const long RequestBytes = 32L << 20;

    /// <summary>A saved pipeline holds the stages of every step.</summary>
    public const int Stages = 4096;

    /// <summary>One runs, and the others wait.</summary>
    public const int QueuedRuns = 4;

    /// <summary>Memory for opened files, results, alternatives and edits' pixels. What does not fit is fetched or made again.</summary>
    public const long DecodedBytes = 160L << 20, ResultBytes = 320L << 20, AlternativeBytes = 64L << 20, LayerBytes = 96L << 20;

    /// <summary>Past this, the stored edits of photos that have been saved are dropped, the oldest first.</summary>
    public const long StoredBytes = 2L << 30;

    public const int Undos = 200;
}

/// <summary>A request that is turned down, with its HTTP status.</summary>
internal sealed class RefusedException(int status, string message) : CompletionException(message)
{
    public int Status => status;
}
