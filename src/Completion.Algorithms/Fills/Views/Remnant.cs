using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Matching.Flow;
using Completion.Algorithms.Matching.Keypoints;

namespace Completion.Algorithms.Fills.Views;

/// <summary>
/// Finds where a shot still shows the thing that is being removed. This is the only look under the mask, and it can only rule
/// pixels out. Each patch of the photo there has stayed, has moved, or is gone from the shot.
/// </summary>
internal sealed class Remnant
{
    /// <summary>A patch has changed if this many of its inner 6×6 pixels, slightly blurred, differ by this much in some channel.</summary>
    private const int LeastChangedPixels = 6, Inner = PatchTemplate.Side - 2;

    private const float LeastChange = 0.06f;

    /// <summary>A match counts if it costs less than this, and this share of its neighbours moved with it.</summary>
    private const float MostCost = 0.4f, LeastSupport = 0.1f;

    /// <summary>A flow up to this many samples is parallax that the warp missed.</summary>
    private const float MostParallax = 10;

    /// <summary>
    /// The thing has left if this share of the patches is gone, plus this much of the shot's misfit. On real pairs parallax alone took
    /// up to 0.15, and a thing that filled a quarter of the mask took 0.3 or more.
    /// </summary>
    private const float LeastGone = 0.12f, GonePerMisfit = 0.5f;

    /// <summary>It has only moved if this share of the patches that are gone, and this many, are found again.</summary>
    private const float LeastMovedShare = 0.25f, LeastMoved = 8;

    /// <summary>In samples: the rim that gives a thin hole whole patches, and the room for a moved thing to change shape.</summary>
    private const int Rim = 3, Slack = 6;

    /// <summary>If a smaller share of the patches has changed, the mask is loose, and says nothing of the shape of the thing.</summary>
    private const float LeastOfTightMask = 0.35f;

    private const int Keypoints = 300;

    private readonly RegistrationWindow around;
    private readonly Raster blurred;
    private readonly InverseSearch search;
    private readonly Lazy<Sift> keypoints;

    public Remnant(RegistrationWindow around)
    {
        Raster pixels = around.Unmasked;
        Grid<float> grey = Colors.Luma(pixels);
        (this.around, blurred) = (around, Blur(pixels));
        search = new InverseSearch(grey, around.Distance.Map(distance => distance <= Rim), depth: 3);
        keypoints = new(() => new Sift(grey, Vector2.One, Keypoints, around.Inside.Not()));
    }

    /// <summary>The samples at which the shot shows the thing: the hole if it stayed, the hole moved if it moved, or else none.</summary>
    /// <param name="registration">The shot.</param>
    /// <param name="hidden">The cells of 2×2 samples in which someone stands in the shot. The thing may still be behind them.</param>
    /// <param name="clearsSomeone">Whether something is known to be gone, however small a part of the hole it is.</param>
    public Grid<bool> In(Registration registration, Grid<bool> hidden, bool clearsSomeone)
    {
        WarpedShot shot = registration.Warped;
        Grid<float> grey = Colors.Luma(shot.Pixels);
        var shown = new Grid<bool>(grey.Width, grey.Height, (x, y) => shot.Covered[x, y] && !hidden[x / 2, y / 2]);
        var (stayed, gone, changedShare, moves) = Sort(search.Find(grey, Motions(grey)), Blur(shot.Pixels), shown);
        if (clearsSomeone && changedShare < LeastOfTightMask)
        {
            return new Grid<bool>(grey.Width, grey.Height);
        }

        if (gone < (LeastGone + GonePerMisfit * registration.Misfit) * (gone + stayed))
        {
            return Outline();
        }

        // Misfit background also moves a little, so a small move needs more witnesses.
        List<Vector2> far = moves.FindAll(move => move.Length() > MostParallax);
        bool hasMovedFar = far.Count >= LeastMovedShare * gone;
        moves = hasMovedFar ? far : moves;
        if (moves.Count < LeastMoved || (!hasMovedFar && moves.Count < 2 * LeastMovedShare * gone))
        {
            return new Grid<bool>(grey.Width, grey.Height);
        }

        int Median(Func<Vector2, float> part) => (int)MathF.Round(moves.Select(part).Order().ElementAt(moves.Count / 2));
        return Outline().Crop(grey.Frame.Shift(-Median(move => move.X), -Median(move => move.Y)));
    }

    private static Raster Blur(Raster pixels) => pixels.Map(plane => Filters.Gaussian(plane, sigma: 1));

    private Grid<bool> Outline() => around.Distance.Map(distance => distance <= Slack);

    /// <summary>A guess for things that moved further than the search reaches: each point moves as the nearest matched keypoint.</summary>
    private Func<Vector2, Vector2>[] Motions(Grid<float> shot)
    {
        Correspondence[] matches = keypoints.Value.Count == 0 ? [] : keypoints.Value.Match(new Sift(shot, Vector2.One, 2 * Keypoints));
        return matches.Length == 0 ? [] : [at => MoveWithNearest(matches, at)];
    }

    [MethodImpl(Simd.Hot)]
    private static Vector2 MoveWithNearest(Correspondence[] matches, Vector2 at)
    {
        var (least, moved) = (float.MaxValue, at);
        foreach (var (from, to) in matches)
        {
            float distance = Vector2.DistanceSquared(from.At, at);
            (least, moved) = distance < least ? (distance, at + to.At - from.At) : (least, moved);
        }

        return moved;
    }

    /// <summary>
    /// Counts the patches that are still in the hole, by their texture, and those that are gone from it. Lists the flows of those
    /// that moved, to wherever.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private (float Stayed, int Gone, float ChangedShare, List<Vector2> Moves) Sort(Grid<PatchFlow> patches, Raster shot, Grid<bool> covered)
    {
        var (stayed, gone, changed, all, moves) = (0f, 0, 0f, 0, new List<Vector2>());
        for (int n = 0; n < patches.Values.Length; n++)
        {
            PatchFlow patch = patches.Values[n];
            if (!float.IsFinite(patch.Cost) || !covered[(int)patch.At.X, (int)patch.At.Y])
            {
                continue;
            }

            bool isFound = patch.Cost < MostCost && PatchFlow.Support(patches, n) >= LeastSupport && !Differs(shot, patch.At, patch.Flow);
            bool hasChanged = Differs(shot, patch.At, default), isFar = patch.Flow.Length() > MostParallax;
            (changed, all) = (changed + (hasChanged ? 1 : 0), all + 1);
            if (isFound && (!isFar || around.Distance.Bilinear(patch.At + patch.Flow) <= Rim))
            {
                stayed += patch.Texture;
            }
            else if (hasChanged)
            {
                gone++;
            }

            if (isFound && hasChanged && patch.Texture > 0.5f)
            {
                moves.Add(patch.Flow);
            }
        }

        return (stayed, gone, changed / all, moves);
    }

    /// <summary>A pixel differs if it is outside the range of the shot's there and a step to each side (Birchfield, Tomasi 1998).</summary>
    [MethodImpl(Simd.Hot)]
    private bool Differs(Raster shot, Vector2 centre, Vector2 flow)
    {
        const int Side = PatchTemplate.Side;
        int width = shot.Width, corner = ((int)centre.Y - Side / 2) * width + (int)centre.X - Side / 2;
        int shift = (int)MathF.Round(flow.Y) * width + (int)MathF.Round(flow.X);
        ulong changed = 0;
        for (int c = 0; c < shot.Channels; c++)
        {
            float[] own = blurred[c].Values, other = shot[c].Values;
            for (int k = 0; k < Inner * Inner; k++)
            {
                int i = corner + (1 + k / Inner) * width + 1 + k % Inner;
                float least = other[i + shift], most = least;
                foreach (int step in (ReadOnlySpan<int>)[-1, 1, -width, width])
                {
                    least = float.MinNative(least, other[i + shift + step]);
                    most = float.MaxNative(most, other[i + shift + step]);
                }

                changed |= own[i] < least - LeastChange || own[i] > most + LeastChange ? 1ul << k : 0;
            }
        }

        return BitOperations.PopCount(changed) >= LeastChangedPixels;
    }
}
