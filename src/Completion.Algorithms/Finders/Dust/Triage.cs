namespace Completion.Algorithms.Finders.Dust;

/// <summary>Whether damage is lighter or darker than the picture.</summary>
internal enum Polarity
{
    Auto,
    Light,
    Dark,
    Both,
}

/// <summary>Why a photo deserves a look.</summary>
internal enum Unease
{
    None,
    LooksLikeContent,
    CoversMuch,
}

internal sealed record Ruling(Blemish Blemish, string Kind, bool IsTaken);

/// <summary>
/// Decides which finds are damage. Dust comes in numbers, and a highlight that looks like it does not: so where many finds of one
/// polarity are sure, its likely ones are taken too, and elsewhere only those beyond doubt. A find's log odds decide.
/// </summary>
internal sealed record Triage(double Sensitivity = 0.5, Polarity Polarity = Polarity.Auto)
{
    /// <summary>The log odds of a find that is worth listing.</summary>
    private const float ListedBar = 0;

    /// <summary>By how many log odds a find that is sure, and one that is beyond doubt, pass the bar of a dusty photo.</summary>
    private const float SureMargin = 0.8f, SpotlessMargin = 5;

    /// <summary>
    /// The log odds that a find of the usual area, in pixels, must reach in a dusty photo. A mistake costs more the larger it is, so
    /// the bar rises with the logarithm of its bulk. Chosen on the dust suites, where values near these score alike.
    /// </summary>
    private const float DustyBar = 1.1f, UsualArea = 100, BarPerLogArea = 0.8f, LeastBar = 0.5f;

    /// <summary>Dust crumbles, so a find of up to this area, within so many pixels of a sure one, needs so many log odds less.</summary>
    private const int CrumbArea = 150, CrumbReach = 16;
    private const float CrumbEase = 1.5f;

    /// <summary>By how many log odds the bars fall from a sensitivity of 0 to one of 1.</summary>
    private const float SensitivityRange = 6;

    /// <summary>A photo is dusty if so many finds are sure, and they are such a share of the likely ones.</summary>
    private static readonly (int Count, float Share) ManySure = (10, 0.1f), MostlySure = (4, 0.4f);

    /// <summary>A scan's dust has one polarity as a rule. The other must have this share of its sure finds to count too.</summary>
    private const float LeastMinorityShare = 0.3f;

    /// <summary>A photo with sensor dust is a camera's, and its specks are birds or bushes, unless they are so many times more.</summary>
    private const int SurePerSensorSpot = 2;

    /// <summary>Where the finds cover more than this share of a photo, each needs so many log odds more.</summary>
    private const float UnusualShare = 0.04f, UnusualRaise = 0.5f;

    /// <summary>The finds look like content if so many likely ones are left, and they outnumber those that are taken.</summary>
    private const int ManyLeft = 10;

    /// <summary>The sensitivity as a factor, for evidence that is no log odds.</summary>
    public double Leniency => Math.Pow(2, Sensitivity - 0.5);

    /// <summary>Nothing of the picture shows in infrared, so a shadow there needs no company.</summary>
    public IEnumerable<Ruling> JudgeInfrared(List<Blemish> shadows) =>
        shadows.Where(find => Passes(find, ListedBar)).Select(find => new Ruling(find, "in infrared", Passes(find, DustyBar)));

    /// <summary>Whoever points out a region has seen some damage in it.</summary>
    public (List<Ruling> Rulings, Unease Unease) Judge(
        List<Blemish> light, List<Blemish> dark, Rect frame, bool isPointedOut = false, int sensorSpots = 0)
    {
        IEnumerable<Ruling> Among(List<Blemish> own, List<Blemish> others, Polarity polarity, string kind)
        {
            if (Polarity is Polarity.Light or Polarity.Dark && Polarity != polarity)
            {
                return [];
            }

            var (sure, likely) = (own.FindAll(IsSure), own.Count(IsLikely));
            bool Meets((int Count, float Share) least) => sure.Count >= least.Count && sure.Count >= least.Share * likely;
            bool isDusty = Meets(ManySure) || Meets(MostlySure) || (isPointedOut && sure.Count > 0);
            bool isMinority = Polarity == Polarity.Auto && sure.Count < LeastMinorityShare * others.Count(IsSure);
            bool isFromCamera = Polarity == Polarity.Auto && !isPointedOut && sure.Count < SurePerSensorSpot * sensorSpots;
            float margin = isFromCamera ? float.PositiveInfinity : isDusty && !isMinority ? 0 : SpotlessMargin;
            bool IsCrumb(Blemish find) => find.Pixels.Count <= CrumbArea
                && sure.Exists(other => other != find && other.Touches(find.Bounds.Grow(CrumbReach)));
            bool IsTaken(Blemish find) => Passes(find, BarWhenDusty(find) + margin)
                || (margin == 0 && Passes(find, BarWhenDusty(find) - CrumbEase) && IsCrumb(find));
            return own.Select(find => new Ruling(find, kind, IsTaken(find)))
                .Where(ruling => ruling.IsTaken || Passes(ruling.Blemish, ListedBar));
        }

        List<Ruling> rulings = [.. Among(light, dark, Polarity.Light, "light"), .. Among(dark, light, Polarity.Dark, "dark")];
        List<Blemish> taken = [.. rulings.Where(ruling => ruling.IsTaken).Select(ruling => ruling.Blemish)];
        if (taken.Sum(find => (long)find.Pixels.Count) > UnusualShare * frame.Area)
        {
            bool Stays(Ruling ruling) => ruling.IsTaken && Passes(ruling.Blemish, BarWhenDusty(ruling.Blemish) + UnusualRaise);
            return (rulings.ConvertAll(ruling => ruling with { IsTaken = Stays(ruling) }), Unease.CoversMuch);
        }

        int left = rulings.Count(ruling => !ruling.IsTaken && IsLikely(ruling.Blemish));
        return (rulings, left >= ManyLeft && left > taken.Count ? Unease.LooksLikeContent : Unease.None);
    }

    private static float BarWhenDusty(Blemish find) =>
        Math.Max(LeastBar, DustyBar + BarPerLogArea * MathF.Log(find.Bulk / UsualArea));

    private bool IsLikely(Blemish find) => Passes(find, BarWhenDusty(find));

    private bool IsSure(Blemish find) => Passes(find, BarWhenDusty(find) + SureMargin);

    private bool Passes(Blemish find, float bar) => find.Confidence >= bar - SensitivityRange * (Sensitivity - 0.5);
}
