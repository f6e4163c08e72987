using System.Collections.Concurrent;
using NetVips;
using Image = Completion.Sdk.Image;

namespace Completion.Files;

/// <summary>Brings one photo into the colour space of another. A photo without a profile is taken to be sRGB.</summary>
internal static class ColorProfiles
{
    private static readonly ConcurrentDictionary<string, bool> ActsAsSrgb = new();

    /// <summary>The photo, with its own depth and alpha, in the target's profile and greyness.</summary>
    public static Image Convert(Image photo, Image target)
    {
        bool isGrey = photo.Channels < 3, toGrey = target.Channels < 3;
        byte[]? from = photo.Find(Keys.Profile), to = target.Find(Keys.Profile);
        if (isGrey == toGrey && from.AsSpan().SequenceEqual(to))
        {
            return photo;
        }

        (from, to) = (UnlessSrgb(from, isGrey), UnlessSrgb(to, toGrey));
        if (isGrey == toGrey && from is null && to is null)
        {
            return photo;
        }

        using var vips = new Vips();
        var metadata = new Dictionary<string, byte[]>();
        metadata.Put(Keys.Profile, target.Find(Keys.Profile));
        return vips.ToPhoto(Transform(vips, vips.Wrap(photo), from, to, toGrey), metadata);
    }

    /// <summary>The profile, unless its header says that it is for other channels than these.</summary>
    public static byte[]? IfItDescribes(byte[]? profile, int channels) =>
        profile is { Length: > 128 } && profile.AsSpan(16).StartsWith(channels < 3 ? "GRAY"u8 : "RGB "u8) ? profile : null;

    private static VipsImage Transform(Vips vips, VipsImage pixels, byte[]? from, byte[]? to, bool toGrey)
    {
        int depth = Vips.DepthOf(pixels);
        if (from is not null || to is not null)
        {
            pixels = from is null ? vips.Keep(pixels.Colourspace(Vips.SpaceOf(3, depth))) : vips.With(pixels, Keys.Profile, from);
            pixels = vips.Keep(pixels.IccImport(PCS.Xyz, embedded: from is not null, inputProfile: "srgb"));
            pixels = vips.With(pixels, Keys.Profile, to);
            pixels = vips.Keep(pixels.IccExport(PCS.Xyz, outputProfile: to is null ? "srgb" : null, depth: depth));
        }

        return vips.Keep(pixels.Colourspace(Vips.SpaceOf(toGrey ? 1 : 3, depth)));
    }

    /// <summary>
    /// Cameras and editors embed dozens of different profiles that all mean sRGB. They are known by what they do to a chart
    /// of colours. A profile too broken to apply counts as none, as it does in a viewer.
    /// </summary>
    private static byte[]? UnlessSrgb(byte[]? profile, bool isGrey) =>
        profile is null || ActsAsSrgb.GetOrAdd(System.Convert.ToBase64String(profile), _ => LeavesChartAlone(profile, isGrey))
            ? null
            : profile;

    private static bool LeavesChartAlone(byte[] profile, bool isGrey)
    {
        byte[] levels = [40, 90, 150, 220];
        byte[] chart = isGrey
            ? levels
            : [.. from r in levels from g in levels from b in levels from sample in new[] { r, g, b } select sample];
        int bands = isGrey ? 1 : 3;
        using var vips = new Vips();
        try
        {
            VipsImage row = vips.Wrap(chart, chart.Length / bands, 1, bands, 8);
            byte[] converted = vips.Samples(Transform(vips, row, null, profile, isGrey));
            return chart.Zip(converted).All(pair => Math.Abs(pair.First - pair.Second) <= 1);
        }
        catch (VipsException)
        {
            return true;
        }
    }
}
