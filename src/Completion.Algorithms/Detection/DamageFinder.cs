namespace Completion.Algorithms.Detection;

/// <summary>Whether damage is lighter or darker than the picture.</summary>
internal enum Polarity
{
    Auto,
    Light,
    Dark,
    Both,
}

/// <summary>The finds that were taken for damage, by what showed them, and how many more were too wide to be taken.</summary>
internal sealed record Detected(List<Find> Light, List<Find> Dark, List<Find>? Infrared, int TooWide)
{
    public IEnumerable<Find> All => Light.Concat(Dark).Concat(Infrared ?? []);
}

/// <summary>
/// Decides which finds are damage. Dust comes in numbers, and a highlight that looks like it does not: so where many finds of one
/// polarity are sure, its doubtful ones are taken too, and elsewhere only those beyond doubt.
/// </summary>
internal sealed record DamageFinder
{
    public const double DefaultSensitivity = 0.5;

    public const int DefaultMaxSize = 48;

    /// <summary>Log odds that a find must reach: in a dusty photo, to be called sure, and in a photo that seems spotless.</summary>
    private const float DustyBar = 1, SureBar = 3, SpotlessBar = 7;

    /// <summary>By how many log odds the bars fall from a sensitivity of 0 to one of 1.</summary>
    private const float SensitivityRange = 6;

    /// <summary>A photo is dusty if this many finds are sure, and this share of those that pass the lower bar.</summary>
    private const float FewestSure = 4, LeastSureShare = 0.05f;

    /// <summary>A scan's dust has one polarity as a rule. The other must have this share of its sure finds to count too.</summary>
    private const float LeastMinorityShare = 0.3f;

    public double Sensitivity { get; init; } = DefaultSensitivity;

    /// <summary>The widest find to take, in pixels.</summary>
    public int MaxSize { get; init; } = DefaultMaxSize;

    public Polarity Polarity { get; init; }

    /// <param name="image">The photo.</param>
    /// <param name="infrared">Its infrared plane, if any. Where that can be trusted, it alone decides.</param>
    /// <param name="region">Where to look; if none, everywhere.</param>
    /// <param name="progress">Told the share of the work that is done.</param>
    public Detected Search(Image image, Image? infrared, Mask? region, Action<double>? progress = null)
    {
        var shadows = infrared is null ? null : InfraredDamage.Search(image, infrared, region);
        Mask? unjudged = shadows is var (_, opaque) ? Within(region, opaque, image.Frame) : region;
        var (light, dark) = VisibleDamage.Search(image, unjudged, progress);

        // Whoever marks a region has seen dust in it.
        (light, dark) = Choose(light, dark, fewestSure: region is null ? FewestSure : 1);
        List<Find>? shaded = shadows is var (finds, _) ? Above(DustyBar, finds) : null;
        int tooWide = new[] { light, dark, shaded ?? [] }.Sum(list => list.RemoveAll(find => find.IsWiderThan(MaxSize)));
        return new Detected(light, dark, shaded, tooWide);
    }

    /// <summary>The light and the dark finds that are damage.</summary>
    public (List<Find> Light, List<Find> Dark) Choose(List<Find> light, List<Find> dark, float fewestSure = FewestSure)
    {
        List<Find> Among(List<Find> own, List<Find> others, Polarity polarity)
        {
            int sure = Above(SureBar, own).Count;
            bool isDusty = sure >= Math.Max(fewestSure, LeastSureShare * Above(DustyBar, own).Count);
            bool isMinority = Polarity == Polarity.Auto && sure < LeastMinorityShare * Above(SureBar, others).Count;
            bool isWanted = Polarity is Polarity.Auto or Polarity.Both || Polarity == polarity;
            return isWanted ? Above(isDusty && !isMinority ? DustyBar : SpotlessBar, own) : [];
        }

        return (Among(light, dark, Polarity.Light), Among(dark, light, Polarity.Dark));
    }

    /// <summary>The pixels of the blocks that are in the region too.</summary>
    private static Mask Within(Mask? region, List<Rect> blocks, Rect frame)
    {
        var all = new Mask(frame.Width, frame.Height, blocks);
        Rect box = all.Bounds;
        return region is null ? all : new Mask(frame.Width, frame.Height, InBoth(), box.X, box.Y);

        Grid<bool> InBoth() => new(box.Width, box.Height, (x, y) => all[box.X + x, box.Y + y] && region[box.X + x, box.Y + y]);
    }

    private List<Find> Above(float bar, List<Find> finds) =>
        finds.FindAll(find => find.Confidence >= bar - SensitivityRange * (Sensitivity - DefaultSensitivity));
}
