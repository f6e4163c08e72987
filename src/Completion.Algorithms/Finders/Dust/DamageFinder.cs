namespace Completion.Algorithms.Finders.Dust;

/// <summary>What a search found, and what else there is to say of it.</summary>
/// <param name="Finds">Each taken or doubtful.</param>
/// <param name="Unease">Why the photo deserves a look, if it does.</param>
/// <param name="UsedInfrared">Whether the infrared plane decided anywhere.</param>
/// <param name="TooWide">How many more would have been taken but for their width.</param>
internal sealed record DetectedDamage(List<Find> Finds, Unease Unease, bool UsedInfrared, int TooWide);

/// <summary>Finds a photo's damage by all that shows it: its infrared plane, its looks, and the shadows on a sensor.</summary>
internal sealed record DamageFinder(Triage Triage)
{
    public const int DefaultMaxSize = 48;

    /// <summary>The widest find to take, in pixels.</summary>
    public int MaxSize { get; init; } = DefaultMaxSize;

    public bool SeeksSensorDust { get; init; }

    /// <param name="image">The photo.</param>
    /// <param name="infrared">Its infrared plane, if any. Where that can be trusted, it alone decides.</param>
    /// <param name="region">Where to look; if none, everywhere.</param>
    /// <param name="progress">Told the share of the work that is done.</param>
    public DetectedDamage Search(Image image, Image? infrared, Mask? region, Action<double>? progress = null)
    {
        InfraredShadows? shadows = infrared is null ? null : InfraredDamage.Search(image, infrared);
        List<Find> spots = SeeksSensorDust && shadows is null ? SensorDust.Search(image, Triage.Leniency) : [];
        Mask? unjudged = shadows is null ? region : region?.Intersect(shadows.Opaque) ?? shadows.Opaque;
        var (light, dark) = VisibleDamage.Search(image, unjudged, progress);

        // The network takes a deep shadow for a speck, but a fill would lose what lies under it.
        dark.RemoveAll(blemish => spots.Exists(spot => spot.Region.Bounds.Contains(blemish.Bounds)));
        var (rulings, unease) = Triage.Judge(
            Weighed(light, image, isDark: false), Weighed(dark, image, isDark: true), image.Frame,
            isPointedOut: region is not null, sensorSpots: spots.Count(spot => spot.State == FindState.Taken));
        rulings.AddRange(Triage.JudgeInfrared(shadows?.Finds ?? []));

        int taken = rulings.Count(ruling => ruling.IsTaken);
        rulings.RemoveAll(ruling => ruling.Blemish.IsWiderThan(MaxSize));
        Find[] finds = Cores.Map(rulings, ruling =>
            new Find(Halo.Around(ruling.Blemish, image).Pixels.ToMask(image.Frame), ruling.Kind, ruling.Blemish.Confidence)
            {
                State = ruling.IsTaken ? FindState.Taken : FindState.Doubtful,
            });
        return new DetectedDamage(
            [.. finds.Concat(spots).Where(find => region?.Intersect(find.Region).IsEmpty != true)],
            unease, UsedInfrared: shadows is not null, TooWide: taken - rulings.Count(ruling => ruling.IsTaken));
    }

    /// <summary>Adds to the network's log odds those of each find's colour and company.</summary>
    private static List<Blemish> Weighed(List<Blemish> finds, Image image, bool isDark) =>
        [.. Cores.Map([.. finds.Zip(DustColor.Evidence(finds, image, isDark))], pair =>
            pair.First.Given(pair.Second + Twins.Evidence(pair.First, image) + (isDark ? Punctuation.Evidence(pair.First, image) : 0)))];
}
