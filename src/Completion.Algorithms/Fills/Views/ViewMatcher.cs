using System.Numerics;
using Completion.Algorithms.Matching.Geometry;
using Completion.Algorithms.Matching.Keypoints;
using Completion.Algorithms.Solvers.Poisson;

namespace Completion.Algorithms.Fills.Views;

/// <summary>What ties a second shot to the photo. All coordinates are in full-size pixels.</summary>
/// <param name="Matches">The keypoints that look alike, right or wrong.</param>
/// <param name="Planes">The homographies that explain them, the best supported first.</param>
/// <param name="Tolerance">How far from a homography an inlier may lie, in the shot.</param>
internal sealed record ViewMatch(Correspondence[] Matches, IReadOnlyList<Consensus> Planes, float Tolerance)
{
    public IEnumerable<Correspondence> Inliers => Planes.SelectMany(plane => plane.Inliers);
}

/// <summary>Tells by keypoints outside the mask which other photos show the same place (Whyte, Sivic, Zisserman 2009).</summary>
internal sealed class ViewMatcher
{
    /// <summary>The longer side, in pixels, at which photos are screened, and at which they are matched.</summary>
    public const int ScreeningSide = 320, MatchingSide = 800;

    private const int ScreeningKeypoints = 200, MostPlanes = 4;

    /// <summary>Planes are also fitted to the few matches beside a hole, which takes more keypoints than a whole photo does.</summary>
    private const int KeypointsForHoles = 1500, KeypointsForWhole = 800;

    /// <summary>Coherent matches between thumbnails that earn a closer look.</summary>
    private const int LeastCoherent = 5;

    /// <summary>Inliers that make a plane, and those of all planes that make a match.</summary>
    private const int LeastOfPlane = 8, LeastInliers = 12;

    /// <summary>In pixels at the matching size.</summary>
    private const float Tolerance = 2.5f;

    private readonly Lazy<Sift> fine, coarse;
    private readonly int keypoints;

    public ViewMatcher(Image photo, Mask mask)
    {
        var (width, height) = MatchingSize(photo.Frame);
        var (pixels, known) = Resample.ResizeKnown(photo, mask, photo.Frame, width, height);
        var (grey, hole) = (Colors.Luma(pixels), known.Map(share => share == 0));
        Membrane.Fill(new Raster(grey), hole);
        keypoints = mask.IsEmpty ? KeypointsForWhole : KeypointsForHoles;
        fine = new(() => new Sift(grey, Step(photo.Frame, grey), keypoints, hole));

        // Larger than the thumbnails and with more keypoints, since a shot may be zoomed in on any part.
        coarse = new(() =>
        {
            Grid<float> half = HalfSize.Halve(grey);
            return new Sift(half, Vector2.One, 2 * ScreeningKeypoints, HalfSize.Halve(known).Map(share => share == 0));
        });
    }

    /// <summary>A cheap test on a thumbnail, which nearly all photos of other places fail.</summary>
    public bool MayShowSamePlace(Image thumbnail)
    {
        Grid<float> grey = Grey(thumbnail, Resample.Within(thumbnail.Frame, ScreeningSide));
        return Ransac.MostCoherent(coarse.Value.Match(new Sift(grey, Vector2.One, ScreeningKeypoints))).Count >= LeastCoherent;
    }

    /// <summary>Null if too few keypoints agree on a geometry.</summary>
    /// <param name="shot">The shot, which may be shrunk as far as the matching size.</param>
    /// <param name="frame">Its full size, if it is shrunk.</param>
    public ViewMatch? Match(Image shot, Rect? frame = null)
    {
        Grid<float> grey = Grey(shot, MatchingSize(frame ?? shot.Frame));
        Vector2 step = Step(frame ?? shot.Frame, grey);
        Sift[] both = fine.IsValueCreated
            ? [fine.Value, new Sift(grey, step, keypoints)]
            : Cores.Map([fine, new(() => new Sift(grey, step, keypoints))], sift => sift.Value);
        Correspondence[] matches = both[0].Match(both[1]);
        float tolerance = Tolerance * step.X;
        var match = new ViewMatch(matches, Ransac.Planes(matches, tolerance, LeastOfPlane, MostPlanes), tolerance);
        return match.Inliers.Count() >= LeastInliers ? match : null;
    }

    /// <summary>A small photo is enlarged, up to twice, which finds more keypoints.</summary>
    private static (int Width, int Height) MatchingSize(Rect frame) =>
        Resample.Within(new Rect(0, 0, 2 * frame.Width, 2 * frame.Height), MatchingSide);

    private static Grid<float> Grey(Image photo, (int Width, int Height) size) =>
        Colors.Luma(Resample.Resize(photo, photo.Frame, size.Width, size.Height));

    private static Vector2 Step(Rect frame, Grid<float> small) => new((float)frame.Width / small.Width, (float)frame.Height / small.Height);
}
