namespace Completion.Tests.Support;

internal static class OpenCv
{
    private static readonly Lazy<string?> Trouble = new(() =>
    {
        try
        {
            InMemory.Stages("opencv-inpaint").Given(Make.Photo(8, 8, 1), Make.Boxes(8, 8, new Rect(3, 3, 1, 1))).Run();
            return null;
        }
        catch (CompletionException error) when (error.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            return error.Message;
        }
    });

    /// <summary>Skips the test, saying what to install, on a machine where the native library cannot load.</summary>
    public static void SkipIfMissing() => Assert.SkipWhen(Trouble.Value is not null, Trouble.Value ?? "");
}
