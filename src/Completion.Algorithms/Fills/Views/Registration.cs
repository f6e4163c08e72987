using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Matching.Flow;
using Completion.Algorithms.Matching.Geometry;
using Completion.Algorithms.Matching.Keypoints;

namespace Completion.Algorithms.Fills.Views;

/// <summary>A shot laid over a window: by the homography that best fits its band, and then by optical flow.</summary>
/// <param name="Warp">From the photo to the shot.</param>
/// <param name="Scale">The shot's pixels for one of the photo's, at the hole.</param>
/// <param name="Exposure">What gives the shot the photo's colours.</param>
/// <param name="Warped">The shot on the grid of the surroundings, with the photo's colours.</param>
/// <param name="Misfit">How unlike the photo's its fine detail is around the hole: 0 for the same, about 1 by chance.</param>
internal sealed record Registration(ViewWarp Warp, float Scale, Exposure Exposure, WarpedShot Warped, float Misfit)
{
    /// <summary>A second pass of flow sharpens the fit beside a hole. Over a whole photo it changed the misfit by under 2%.</summary>
    private const int PassesForHole = 2;

    private const int LeastLocalInliers = 10;

    /// <summary>A homography whose scale changes more than this within the hole belongs to a plane elsewhere.</summary>
    private const float MostStretch = 2;

    /// <summary>In samples from the hole.</summary>
    private const float HalfWeightDistance = 16;

    /// <summary>Two blank patches agree anywhere, so they count little, and neither for a shot nor against it.</summary>
    private const float FlatWeight = 0.03f, FlatCost = 0.55f;

    /// <summary>The change that makes another colour; the blur, in patches, over which those are counted; their greatest share.</summary>
    private const float OtherColor = 0.12f, WrongReach = 2, MostWrong = 0.2f;

    /// <summary>Homographies are also fitted to the matches this near the hole, in samples, if there are enough.</summary>
    private static readonly float[] Neighbourhoods = [120, 50];

    /// <summary>
    /// Whether the band bears the keypoints out. True shots with strong parallax had misfits up to 0.35, and look-alike facades with
    /// 20 inliers 0.6 and more. Many inliers excuse more, since water, leaves and crowds move.
    /// </summary>
    public bool IsProvenBy(ViewMatch match) => Misfit < float.Lerp(0.45f, 0.7f, Math.Clamp((match.Inliers.Count() - 20) / 80f, 0, 1));

    /// <summary>Null if the shot shows none of the hole, or none of its surroundings.</summary>
    public static Registration? Of(RegistrationWindow around, Image shot, ViewMatch match)
    {
        SampleGrid grid = around.Grid;
        Rect focus = around.IsWhole ? Spanned(match.Planes[0].Inliers) : around.Hole.Bounds, middle = around.IsWhole ? focus : grid.Window;
        var centre = new Vector2(middle.X + middle.Width / 2f, middle.Y + middle.Height / 2f);
        List<ViewWarp> warps = [];
        foreach (Homography plane in around.IsWhole ? match.Planes.Select(plane => plane.Homography) : Hypotheses(around, match))
        {
            if (IsEven(plane, focus, centre) && !warps.Exists(warp => AreAlike(warp.Plane, plane, focus, match.Tolerance)))
            {
                warps.Add(new ViewWarp(plane, grid));
            }
        }

        Rect region = warps.Aggregate(default(Rect), (all, warp) => all.Union(warp.Footprint(grid.Window, shot.Frame)));
        if (region.IsEmpty)
        {
            return null;
        }

        var sampler = new ShotSampler(shot, region, warps[0].Plane.ScaleAt(centre), grid);
        Registration Lay(ViewWarp warp)
        {
            // A whole photo's samples are only compared, and that after a blur.
            WarpedShot warped = sampler.Render(warp, isDraft: around.IsWhole);
            var exposure = Exposure.Fit(around.Pixels, warped.Pixels, around.Band.And(warped.Covered));
            exposure.Apply(warped.Pixels);
            return new(warp, warp.Plane.ScaleAt(centre), exposure, warped, Misfit: float.NaN);
        }

        Registration Judge(Registration laid) =>
            laid with { Misfit = MeanCost(around.Search.Compare(Colors.Luma(laid.Warped.Pixels)), around, laid.Warped.Covered) };

        // A warp must not win by pushing the difficult part of the band out of the shot.
        Registration best = around.IsWhole || warps.Count == 1 ? Lay(warps[0]) : Cores.Map(warps, warp => Judge(Lay(warp)))
            .MaxBy(laid => (1 - Math.Min(1, laid.Misfit)) * laid.Warped.Covered.And(around.Band).Values.Count(true))!;
        for (int pass = 0; pass < (around.IsWhole ? 1 : PassesForHole); pass++)
        {
            Grid<float> grey = Colors.Luma(best.Warped.Pixels);
            Grid<PatchFlow> patches = pass == 0
                ? around.Search.Find(grey, Guesses(best.Warp, warps))
                : around.Search.Find(grey, [], depth: 1);
            DropUncovered(patches, best.Warped.Covered);
            if (around.IsWhole)
            {
                DropOnPassersBy(patches, around, best.Warped.Pixels);
            }

            best = Lay(best.Warp.After(FlowInterpolation.Dense(patches, best.Warped.Pixels)));
        }

        best = Judge(best);
        bool showsHole = around.IsWhole || best.Warped.Covered.And(around.Inside).Values.Contains(true);
        return showsHole && float.IsFinite(best.Misfit) ? best : null;
    }

    private static IEnumerable<Homography> Hypotheses(RegistrationWindow around, ViewMatch match)
    {
        float DistanceToHole(Correspondence pair)
        {
            Vector2 at = around.Grid.FromPhoto(pair.From.At);
            Vector2 nearest = Vector2.Clamp(at, default, new Vector2(around.Grid.Width, around.Grid.Height));
            return around.Distance.Bilinear(nearest) + Vector2.Distance(at, nearest);
        }

        Consensus?[] local = Cores.Map(Neighbourhoods, reach =>
            Ransac.Fit(Array.FindAll(match.Matches, pair => DistanceToHole(pair) <= reach), match.Tolerance));
        return match.Planes.Concat(local.OfType<Consensus>().Where(plane => plane.Inliers.Length >= LeastLocalInliers))
            .Select(plane => plane.Homography);
    }

    private static Rect Spanned(Correspondence[] pairs) => pairs.Select(pair => ((int)pair.From.At.X, (int)pair.From.At.Y)).Bounds();

    private static Vector2[] Corners(Rect box) =>
        [new(box.X, box.Y), new(box.Right, box.Y), new(box.X, box.Bottom), new(box.Right, box.Bottom)];

    private static bool IsEven(Homography plane, Rect box, Vector2 centre) =>
        Corners(box).All(corner => plane.ScaleAt(corner) / plane.ScaleAt(centre) is > 1 / MostStretch and < MostStretch);

    private static bool AreAlike(Homography first, Homography second, Rect box, float tolerance) =>
        Corners(box).All(corner => Vector2.Distance(first.Apply(corner), second.Apply(corner)) < tolerance);

    /// <summary>Where each of the other homographies puts a sample, in the shot as the chosen one renders it.</summary>
    private static Func<Vector2, Vector2>[] Guesses(ViewWarp chosen, List<ViewWarp> all) =>
    [
        .. from warp in all
           where warp != chosen
           let relative = chosen.Plane.Inverse().After(warp.Plane)
           select new Func<Vector2, Vector2>(at => chosen.Grid.FromPhoto(relative.Apply(chosen.Grid.ToPhoto(at)))),
    ];

    private static void DropUncovered(Grid<PatchFlow> patches, Grid<bool> covered)
    {
        foreach (ref PatchFlow patch in patches.Values.AsSpan())
        {
            patch = IsCovered(patch, covered) ? patch : patch with { Cost = float.PositiveInfinity };
        }
    }

    /// <summary>
    /// The outline of a coat matches some edge of the scenery well enough to bend it. So patches are dropped wherever many around them
    /// end on another colour.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void DropOnPassersBy(Grid<PatchFlow> patches, RegistrationWindow around, Raster shot)
    {
        static Raster Quarter(Raster pixels) => pixels.Map(plane => Filters.Gaussian(HalfSize.Halve(HalfSize.Halve(plane)), sigma: 0.7f));
        var (own, other, wrong) = (Quarter(around.Pixels), Quarter(shot), new Grid<float>(patches.Width, patches.Height));
        for (int n = 0; n < wrong.Values.Length; n++)
        {
            var (at, flow, cost, _, _) = patches.Values[n];
            for (int c = 0; c < own.Channels && float.IsFinite(cost); c++)
            {
                float change = Math.Abs(own[c].Bilinear(at / 4) - other[c].Bilinear((at + flow) / 4));
                wrong.Values[n] = change > OtherColor ? 1 : wrong.Values[n];
            }
        }

        float[] shares = wrong.Values.Length == 0 ? [] : Filters.Gaussian(wrong, WrongReach).Values;
        for (int n = 0; n < shares.Length; n++)
        {
            patches.Values[n] = shares[n] > MostWrong ? patches.Values[n] with { Cost = float.PositiveInfinity } : patches.Values[n];
        }
    }

    private static bool IsCovered(PatchFlow patch, Grid<bool> covered)
    {
        const int Half = PatchTemplate.Side / 2;
        int x = (int)(patch.At.X + patch.Flow.X), y = (int)(patch.At.Y + patch.Flow.Y);
        return float.IsFinite(patch.Cost)
            && covered[x - Half, y - Half] && covered[x + Half - 1, y - Half] && covered[x - Half, y + Half - 1]
            && covered[x + Half - 1, y + Half - 1];
    }

    /// <summary>Patches count by their texture and their nearness to the hole. Infinite if the shot covers none.</summary>
    private static float MeanCost(Grid<PatchFlow> patches, RegistrationWindow around, Grid<bool> covered)
    {
        float sum = 0, total = 0;
        foreach (PatchFlow patch in patches.Values)
        {
            if (IsCovered(patch, covered))
            {
                float nearness = around.IsWhole ? 1 : 1 / (HalfWeightDistance + around.Distance.Bilinear(patch.At));
                float cost = Math.Min(1, patch.Cost);
                sum += nearness * (patch.Texture * cost + FlatWeight * Math.Max(cost, FlatCost));
                total += nearness * (patch.Texture + FlatWeight);
            }
        }

        return total > 0 ? sum / total : float.PositiveInfinity;
    }
}
