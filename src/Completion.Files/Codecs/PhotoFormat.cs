namespace Completion.Files;

/// <summary>What a file may hold besides 8-bit RGB pixels.</summary>
[Flags]
internal enum Features
{
    None = 0,
    Grey = 1,
    Alpha = 2,
    SixteenBits = 4,
    Cmyk = 8,
    Profile = 16,
    ExifAndXmp = 32,
    Iptc = 64,
    AllColors = 128,
    GreyWithAlpha = 256,
}

/// <summary>A kind of file that is read and written.</summary>
internal sealed record PhotoFormat(string Name, string[] Endings, int LongestSide, Features Holds)
{
    private const Features Usual = Features.Profile | Features.ExifAndXmp | Features.AllColors;

    public static readonly PhotoFormat
        Jpeg = new("JPEG", [".jpg", ".jpeg", ".jpe", ".jfif"], 65_500, Usual | Features.Grey | Features.Cmyk | Features.Iptc),
        Png = new("PNG", [".png"], int.MaxValue, ~(Features.Cmyk | Features.Iptc)),
        Tiff = new("TIFF", [".tif", ".tiff"], int.MaxValue, ~Features.None),
        WebP = new("WebP", [".webp"], 16_383, Usual | Features.Alpha),
        Avif = new("AVIF", [".avif"], 16_384, Usual | Features.Alpha),
        Gif = new("GIF", [".gif"], 65_535, Features.Alpha),
        Bmp = new("BMP", [".bmp"], int.MaxValue, Features.Grey | Features.Alpha | Features.AllColors);

    private static readonly PhotoFormat[] All = [Jpeg, Png, Tiff, WebP, Avif, Gif, Bmp];

    public static PhotoFormat? ByEnding(string path)
    {
        string ending = Path.GetExtension(path).ToLowerInvariant();
        return Array.Find(All, format => Array.IndexOf(format.Endings, ending) >= 0);
    }

    public static PhotoFormat ToWrite(string path) => ByEnding(path) ?? throw new BadInputException(
        $"{path} does not name a file in a format that can be written. End it in .png, .jpg, .tif, .webp, .avif, .gif or .bmp.");

    public bool Has(Features feature) => (Holds & feature) != 0;
}
