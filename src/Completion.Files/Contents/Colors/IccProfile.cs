using System.Numerics;
using System.Text;

namespace Completion.Files;

/// <summary>The chromaticities, x and y, of a colour space's white and primaries.</summary>
internal readonly record struct Primaries(Vector2 White, Vector2 Red, Vector2 Green, Vector2 Blue)
{
    public static readonly Vector2 D65 = new(0.3127f, 0.3290f);

    public static readonly Primaries
        Srgb = new(D65, new(0.64f, 0.33f), new(0.30f, 0.60f), new(0.15f, 0.06f)),
        AdobeRgb = Srgb with { Green = new(0.21f, 0.71f) },
        DisplayP3 = new(D65, new(0.68f, 0.32f), new(0.265f, 0.69f), new(0.15f, 0.06f)),
        Rec2020 = new(D65, new(0.708f, 0.292f), new(0.170f, 0.797f), new(0.131f, 0.046f));

    /// <summary>Whether they are sRGB's, as closely as programs round those.</summary>
    public bool AreSrgb =>
        (White - Srgb.White).Length() + (Red - Srgb.Red).Length() + (Green - Srgb.Green).Length() + (Blue - Srgb.Blue).Length() < 0.01;
}

/// <summary>
/// Writes a matrix and curve profile (ICC.1:2001-04). Every other way of naming a colour space becomes one, so that it is
/// converted and carried like any embedded profile.
/// </summary>
internal static class IccProfile
{
    private const int HeaderBytes = 128, CurvePoints = 1024;

    public static readonly Vector3 D50 = new(0.9642f, 1, 0.8249f);

    /// <summary>From XYZ to Bradford's cone responses, for row vectors.</summary>
    private static readonly Matrix4x4 Bradford = Rows(new(0.8951f, -0.7502f, 0.0389f), new(0.2664f, 1.7135f, -0.0685f),
        new(-0.1614f, 0.0367f, 1.0296f));

    /// <summary>The profile for a gamma, or for sRGB's curve without one. Null if that is sRGB, or makes no sense.</summary>
    public static byte[]? ForGamma(Primaries primaries, double? gamma, bool isGrey)
    {
        // Programs that mean sRGB write 2.2.
        bool hasSrgbCurve = gamma is not (> 0.1 and < 10) or (> 2.15 and < 2.25);
        return hasSrgbCurve && (isGrey || primaries.AreSrgb) ? null
            : For(primaries, gamma is > 0.1 and < 10 ? signal => Math.Pow(signal, gamma.Value) : Colors.SrgbToLinear, isGrey);
    }

    /// <summary>The profile whose curve gives light from signal, both from 0 to 1. Null if the primaries span no space.</summary>
    public static byte[]? For(Primaries primaries, Func<double, double> toLight, bool isGrey)
    {
        Matrix4x4 toXyz = ToD50(isGrey ? Primaries.Srgb : primaries);
        if (!float.IsFinite(toXyz.GetDeterminant()))
        {
            return null;
        }

        byte[] curve =
        [
            .. "curv\0\0\0\0"u8, .. BigEndian.Of32(CurvePoints),
            .. Enumerable.Range(0, CurvePoints).Select(i => Math.Clamp(toLight(i / (CurvePoints - 1.0)), 0, 1))
                .SelectMany(light => BigEndian.Of16((int)Math.Round(light * ushort.MaxValue))),
        ];
        ReadOnlySpan<byte> name = "As the original's header said\0"u8;
        byte[] description = [.. "desc\0\0\0\0"u8, .. BigEndian.Of32(name.Length), .. name, .. new byte[78]];
        (string, byte[])[] channels = isGrey
            ? [("kTRC", curve)]
            : [.. "rgb".SelectMany((letter, row) => new[] { ($"{letter}XYZ", XyzTag(toXyz[row].AsVector3())), ($"{letter}TRC", curve) })];
        return Assemble(isGrey, [("desc", description), ("cprt", [.. "text\0\0\0\0None\0"u8]), ("wtpt", XyzTag(D50)), .. channels]);
    }

    /// <summary>A display profile with these tags.</summary>
    public static byte[] Assemble(bool isGrey, (string Name, byte[] Content)[] tags)
    {
        List<byte> table = [.. BigEndian.Of32(tags.Length)], contents = [];
        int start = HeaderBytes + 4 + 12 * tags.Length;
        foreach (var (name, content) in tags)
        {
            table.AddRange(
                [.. Encoding.ASCII.GetBytes(name), .. BigEndian.Of32(start + contents.Count), .. BigEndian.Of32(content.Length)]);
            contents.AddRange([.. content, .. new byte[-content.Length & 3]]);
        }

        byte[] date = [.. BigEndian.Of16(2000), 0, 1, 0, 1, .. new byte[6]];
        byte[] header =
        [
            .. BigEndian.Of32(start + contents.Count), 0, 0, 0, 0, 2, 0x40, 0, 0, .. isGrey ? "mntrGRAYXYZ "u8 : "mntrRGB XYZ "u8,
            .. date, .. "acsp"u8, .. new byte[28], .. Fixed(D50),
        ];
        return [.. header, .. new byte[HeaderBytes - header.Length], .. table, .. contents];
    }

    /// <summary>The XYZ of a chromaticity, at the brightness where they add up to 1.</summary>
    public static Vector3 Xyz(Vector2 color) => new(color.X, color.Y, 1 - color.X - color.Y);

    /// <summary>A matrix for row vectors, followed by Bradford's chromatic adaptation from one white to another.</summary>
    public static Matrix4x4 Adapt(Matrix4x4 toXyz, Vector3 from, Vector3 to)
    {
        Matrix4x4.Invert(Bradford, out Matrix4x4 fromCones);
        return toXyz * Bradford * Matrix4x4.CreateScale(Vector3.Transform(to, Bradford) / Vector3.Transform(from, Bradford)) * fromCones;
    }

    /// <summary>Scales the primaries so that they add up to the white, and adapts that white to D50.</summary>
    private static Matrix4x4 ToD50(Primaries space)
    {
        Vector3 white = Xyz(space.White) / space.White.Y;
        Matrix4x4 primaries = Rows(Xyz(space.Red), Xyz(space.Green), Xyz(space.Blue));
        Matrix4x4.Invert(primaries, out Matrix4x4 fromXyz);
        return Adapt(Matrix4x4.CreateScale(Vector3.Transform(white, fromXyz)) * primaries, white, D50);
    }

    private static Matrix4x4 Rows(Vector3 x, Vector3 y, Vector3 z) =>
        Matrix4x4.Create(new Vector4(x, 0), new Vector4(y, 0), new Vector4(z, 0), Vector4.UnitW);

    private static byte[] XyzTag(Vector3 xyz) => [.. "XYZ \0\0\0\0"u8, .. Fixed(xyz)];

    private static byte[] Fixed(Vector3 xyz) =>
        [.. new[] { xyz.X, xyz.Y, xyz.Z }.SelectMany(v => BigEndian.Of32((int)Math.Round(v * 65_536)))];
}
