using Completion.Files;

namespace Completion.Tests.Support;

internal static class ExampleFolder
{
    /// <summary>A folder that holds a 60×40 photo.png, and a mask.png that marks <see cref="Hole"/>.</summary>
    public static TempFolder Create()
    {
        var folder = new TempFolder();
        folder.SavePhoto("photo.png");
        PhotoWriter.Write(Make.Boxes(60, 40, Hole), folder["mask.png"]);
        return folder;
    }

    public static Rect Hole => new(20, 10, 15, 12);

    public static void SavePhoto(this TempFolder folder, string name)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
        PhotoWriter.Write(Make.Photo(60, 40, 1), folder[name], null, _ => { });
    }

    /// <summary>Runs <c>harmonic</c> on the photo and the mask.</summary>
    public static Outcome Harmonic(this TempFolder folder, params string[] more) =>
        folder.Run(["run", "harmonic", "--image", "photo.png", "--mask", "mask.png", .. more]);
}
