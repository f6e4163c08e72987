using Completion.Algorithms.Fills.Removal;
using Completion.Algorithms.Fills.Removal.PatchMatch;
using Completion.Algorithms.Fills.Views;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>A part of a hole, and the shot that gave it.</summary>
internal sealed record ShotPart(LaidShot From, Mask Region);

/// <summary>A hole's fill, and which shots gave what, the largest part first.</summary>
/// <param name="Fill">Its region is the hole.</param>
/// <param name="Parts">What the shots gave.</param>
/// <param name="Unseen">What none of them shows clear, and came from the photo itself.</param>
/// <param name="Doubtful">Where someone stands in every shot, or a seam shows.</param>
internal sealed record FilledHole(Patch Fill, ShotPart[] Parts, Mask Unseen, Mask Doubtful);

/// <summary>Holes that were filled from other shots, and from the photo itself where those show nothing.</summary>
/// <param name="Holes">Those that were filled.</param>
/// <param name="SamePlace">The shots that show the place, or seem to and were not looked at closely.</param>
/// <param name="Refused">Those that still show what is being removed from some hole.</param>
internal sealed record BurstFill(FilledHole[] Holes, Shot[] SamePlace, Shot[] Refused)
{
    /// <summary>A hole of which the shots give less than this share is better left to the other methods.</summary>
    private const double LeastShare = 0.15;

    /// <summary>So many large holes are registered each by itself, which follows parallax best. The rest share one window.</summary>
    private const int MostWindows = 6;

    /// <summary>Fills every hole. The finder has seen to it that what is under the mask is gone from the shots.</summary>
    public static BurstFill FromFinder(Burst burst, Mask mask) =>
        new(Fill(burst.Around.Photo, mask, [new HoleLabels(burst, mask, mask, allowsSameSubject: true)], leastShare: 0), [], []);

    public static BurstFill FromShots(Image photo, Mask mask, IReadOnlyList<Shot> shots, bool allowsSameSubject)
    {
        if (shots.Count == 0)
        {
            return new([], [], []);
        }

        Mask[] holes = [.. Sdk.Holes.Split(mask).OrderByDescending(hole => hole.Count)];
        List<RegistrationWindow> windows = [.. Cores.Map([.. holes.Take(MostWindows)], hole => new RegistrationWindow(photo, mask, hole))];
        if (holes.Length > MostWindows)
        {
            windows.Add(RegistrationWindow.Whole(photo, mask, Mask.Union(photo.Frame, holes[MostWindows..])));
        }

        IReadOnlyList<Shot> chosen = ShotChoice.Among(photo, mask, shots);
        Burst[] bursts = Array.FindAll(Burst.Register(windows, chosen), burst => burst.Shots.Count > 0);
        HoleLabels[] plans = Cores.Map(bursts, burst => new HoleLabels(burst, mask, burst.Around.Hole, allowsSameSubject));
        return new(
            Fill(photo, mask, plans, LeastShare),
            [.. bursts.SelectMany(burst => burst.Shots).Select(laid => laid.Shot).Union(shots.Except(chosen))],
            [.. plans.SelectMany(plan => plan.Refused).Distinct()]);
    }

    private static FilledHole[] Fill(Image photo, Mask mask, HoleLabels[] plans, double leastShare)
    {
        var (result, open, parts) = Paint(photo, mask, plans);
        Mask[] holes = [.. Sdk.Holes.Split(mask).Where(hole => open.Intersect(hole).Count <= (1 - leastShare) * hole.Count)];
        Mask[] unseen = [.. holes.Select(open.Intersect).Where(rest => !rest.IsEmpty).SelectMany(Sdk.Holes.Split)];
        if (unseen.Length > 0)
        {
            result = new Remover(new Takes(SynthesisSettings.ForObjects, count: 1, seed: 0).Make, new()).Fill(result, open, unseen);
        }

        var doubtful = Mask.Union(photo.Frame, [.. plans.Select(plan => plan.Doubtful())]);
        ShotPart[] PartsOf(Mask hole) => [.. parts.Select(part => part with { Region = part.Region.Intersect(hole) })
            .Where(part => !part.Region.IsEmpty).OrderByDescending(part => part.Region.Count)];
        return Array.ConvertAll(holes, hole => new FilledHole(
            new Patch(hole.Bounds, result.Read(hole.Bounds), hole), PartsOf(hole), open.Intersect(hole), doubtful.Intersect(hole)));
    }

    /// <summary>Paints a shot at a time, the one that gives most first, so that only one is ever held at full size.</summary>
    private static (Image Result, Mask Open, ShotPart[] Parts) Paint(Image photo, Mask open, HoleLabels[] plans)
    {
        var steps = (
            from plan in plans
            let mosaic = new Mosaic(plan)
            from source in plan.Burst.Comparison.Shots
            let part = new ShotPart(plan.Burst.Shots[source - 1], plan.Enlarge(plan.Labels.Map(label => label == source)))
            where !part.Region.IsEmpty
            select (Mosaic: mosaic, Source: source, Part: part)).ToArray();
        foreach (var ofShot in steps.GroupBy(step => step.Part.From.Shot).OrderByDescending(all => all.Sum(step => step.Part.Region.Count)))
        {
            Image shot = ofShot.Key.Load();
            photo = photo.With(ofShot.SelectMany(step => step.Mosaic.Paint(step.Source, step.Part.Region, shot, photo, open)));
            open = open.Without(ofShot.Select(step => step.Part.Region));
        }

        return (photo, open, [.. steps.Select(step => step.Part)]);
    }
}
