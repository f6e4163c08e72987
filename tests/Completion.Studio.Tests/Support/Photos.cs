using System.Text;
using Completion.Files;

namespace Completion.Studio.Tests.Support;

internal static class Photos
{
    public const int Width = 240, Height = 160;

    /// <summary>In the metadata of every made-up photo.</summary>
    public const string Credit = "Taken for a test";

    private const string Xmp = $"""
        <x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
        <rdf:Description xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" photoshop:Credit="{Credit}"/>
        </rdf:RDF></x:xmpmeta>
        """;

    /// <summary>The red square on <see cref="Blemished"/>.</summary>
    public static readonly Rect Blemish = new(100, 60, 20, 20);

    public static string Sample { get; } = Repository.File("samples/skyline.jpg");

    /// <summary>Grey ripples with a red square.</summary>
    public static string Blemished(string path) => Write(path, (x, y) => Blemish.Contains(x, y)
        ? [255, 0, 0]
        : [.. Enumerable.Repeat((byte)(128 + 30 * Math.Sin(x / 9.0) * Math.Cos(y / 13.0)), 3)]);

    public static string Write(string path, Func<int, int, byte[]> color)
    {
        byte[] samples = [.. Pixels.SelectMany(pixel => color(pixel.X, pixel.Y))];
        var metadata = new Dictionary<string, byte[]> { [Keys.Xmp] = Encoding.UTF8.GetBytes(Xmp) };
        PhotoWriter.Write(new Image(Width, Height, 3, 8, samples) { Metadata = metadata }, path, null, _ => { });
        return path;
    }

    public static IEnumerable<(int X, int Y)> Pixels => Enumerable.Range(0, Width * Height).Select(i => (i % Width, i / Width));

    public static Image Read(string path) => PhotoReader.Read(path, Assert.Fail);

    public static string XmpOf(string path) => Encoding.UTF8.GetString(Read(path).Metadata[Keys.Xmp]);

    public static Mask ReadMask(string path) => MaskReader.Read(path, null, invert: false, _ => { });

    public static byte[] At(this Image photo, int x, int y)
    {
        var color = new byte[photo.Channels];
        photo.CopySamples(new Rect(x, y, 1, 1), color);
        return color;
    }

    public static Mask Differences(Image a, Image b) =>
        new(new Grid<bool>(a.Width, a.Height, (x, y) => !a.At(x, y).SequenceEqual(b.At(x, y))));
}
