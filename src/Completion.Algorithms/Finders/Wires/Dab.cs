namespace Completion.Algorithms.Finders.Wires;

/// <summary>
/// One dab or rough stroke, and the wires that it names. A photo is full of short lines, so the ridges under the paint cannot tell
/// which is meant. The likeliest are followed, and the wire is the one that goes on best. The thresholds were chosen on photos of
/// power lines, and on façades and trees with wires drawn over them.
/// </summary>
internal sealed class Dab(LumaPyramid luma, Mask paint)
{
    private const int ProbeSteps = 8, LeastProbe = 2;

    /// <summary>How many seeds are probed, and how many of those are followed, for each unit of <see cref="effort"/>.</summary>
    private const int Probed = 60, Followed = 8;

    /// <summary>The least score grows with the width in pixels, up to a limit: wide streaks more often line up by chance.</summary>
    private const float BaseScore = 4, ScorePerWidth = 2, AmpleScore = 20;

    /// <summary>A wire's least <see cref="Wire.Clarity"/>, and its least length in widths.</summary>
    private const float LeastClarity = 0.9f, LeastSlenderness = 38;

    /// <inheritdoc cref="Wire.Lopsidedness"/>
    private const float MostLopsided = 0.28f;

    /// <summary>
    /// Poles, pipes and window frames stand within this <see cref="Wire.Lean"/>. So a wire there must be this slender, or cross this
    /// share of the photo's height.
    /// </summary>
    private const float Upright = 0.1f, UprightSlenderness = 150, UprightShare = 0.85f;

    /// <summary>A further wire under one dab has these shares of the best one's figures, and at most this many times its width.</summary>
    private const float RivalScore = 0.3f, RivalClarity = 0.65f, RivalPaint = 0.5f, RivalWidth = 2.5f;

    /// <summary>Only a line this clear is taken as a further wire or a loose one, since clutter is full of fainter ones.</summary>
    private const float Unmistakable = 1.8f;

    /// <summary>Below this score the search goes on. A loose wire must then score this many times as much as a taut one.</summary>
    private const float SureScore = 50, LooseGain = 2;

    /// <summary>A line with this share of its ridges in another is the same line.</summary>
    private const float SameShare = 0.6f;

    /// <summary>One line is followed from at most this many seeds.</summary>
    private const int MostTries = 2;

    /// <summary>A long stroke has more lines under it: one unit for each 150 pixels.</summary>
    private readonly int effort = Math.Clamp(Math.Max(paint.Bounds.Width, paint.Bounds.Height) / 150, 1, 4);

    /// <summary>The likeliest wire, and any others that are as plainly under the paint.</summary>
    public List<Sighting> Wires()
    {
        var seeds = new DabSeeds(luma, paint, Probed * effort);
        Ridge[] under = seeds.At(0);
        List<Wire> lines = Follow(under, Tension.Taut);
        List<Sighting> taut = Choose(lines);
        if (BestScore(taut) >= SureScore)
        {
            return taut;
        }

        // The wire may be plain only a little way off, or may hang in a loop.
        taut = Choose([.. lines, .. Follow([.. seeds.At(-1), .. seeds.At(1)], Tension.Taut)]);
        List<Sighting> loose = Choose(Follow(under, Tension.Loose).FindAll(line => line.Clarity > Unmistakable));
        return BestScore(loose) > LooseGain * BestScore(taut) ? loose : taut;
    }

    private static float BestScore(List<Sighting> sightings) => sightings.Find(sighting => sighting.Passes)?.Wire.Score ?? 0;

    private float Judge(Wire line) => PassMargin.Least(
        line.Score / Math.Min(BaseScore + ScorePerWidth * line.Width, AmpleScore),
        line.Clarity / LeastClarity,
        MostLopsided / line.Lopsidedness,
        line.Length / (LeastSlenderness * line.Width),
        line.Lean > Upright ? PassMargin.Exempt
            : line.Length / Math.Min(UprightSlenderness * line.Width, UprightShare * luma.Frame.Height));

    private float JudgeRival(Wire line, Wire best) => PassMargin.Least(
        line.Score / (RivalScore * best.Score),
        line.Clarity / Math.Max(RivalClarity * best.Clarity, Unmistakable),
        RivalWidth * best.Width / line.Width,
        line.LengthIn(paint) / (RivalPaint * best.LengthIn(paint)));

    private List<Sighting> Choose(List<Wire> lines)
    {
        var chosen = new List<Sighting>();
        foreach (Wire line in lines.OrderByDescending(line => line.Score))
        {
            Wire? best = chosen.Find(sighting => sighting.Passes)?.Wire;
            var sighting = new Sighting(line, best is null ? Judge(line) : Math.Min(Judge(line), JudgeRival(line, best)));
            IEnumerable<Wire> asGood = chosen.Where(other => other.Passes || !sighting.Passes).Select(other => other.Wire);
            if (sighting.Margin > PassMargin.Hopeless && line.ShareIn(asGood) < SameShare)
            {
                chosen.Add(sighting);
            }
        }

        return chosen;
    }

    private List<Wire> Follow(Ridge[] seeds, Tension tension)
    {
        var tracker = new WireTracker(luma, tension);
        Wire[] probes = Cores.Map(seeds, seed => tracker.Probe(seed, ProbeSteps));
        var lines = new List<Wire>();
        foreach (var (probe, seed) in probes.Zip(seeds).OrderByDescending(pair => pair.First.Score))
        {
            bool isPromising = probe.Score > LeastProbe && lines.Count < Followed * effort;
            if (isPromising && lines.Count(line => probe.ShareIn([line]) > SameShare) < MostTries)
            {
                lines.Add(tracker.Follow(seed));
            }
        }

        return lines.FindAll(line => line.Ridges.Count >= 3 && line.LengthIn(paint) > 0);
    }
}
