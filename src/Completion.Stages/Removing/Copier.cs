using Completion.Algorithms.Copying;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Poisson;
using Completion.Algorithms.Restoring;

namespace Completion.Stages.Removing;

/// <summary>One or more takes; the best alone unless <paramref name="wantsRivals"/>.</summary>
internal delegate IReadOnlyList<Take> Solver(Site site, bool wantsRivals, CancellationToken cancellation);

/// <summary>Gives each hole of a mask its own window and a solver, or another treatment if it cannot be copied in one go.</summary>
internal sealed class Copier(Image image, Mask mask, Mask? sample, IStageContext run, Solver solve)
{
    /// <summary>Up to this many of the largest holes are pictured in the report.</summary>
    private const int MostShown = 4;

    /// <summary>A hole of this many pixels is worth all cores by itself.</summary>
    private const int LargeHole = 2000;

    private const string Smooth = "harmonic";

    /// <summary>Whether holes that need another treatment get none.</summary>
    public bool SkipsOthers { get; init; }

    public Image Fill() => image.With(FillAll(wantsRivals: false).Select(fill => fill.Patch!));

    public Candidate[] Propose() => FillAll(wantsRivals: true);

    private static Candidate Finished(Mask hole, string origin, Rect window, Raster pixels) =>
        new(hole, origin, CandidateState.Finished) { Patch = new Patch(window, pixels, hole) };

    private Candidate[] FillAll(bool wantsRivals)
    {
        int done = 0;
        Candidate[] FillOne(Mask hole, bool isShown)
        {
            Candidate[] fills = FillHole(hole, wantsRivals, isShown && run.IsInspected);
            run.Progress(Interlocked.Add(ref done, hole.Count) / (double)mask.Count);
            return fills;
        }

        Mask[] holes = [.. Holes.Split(mask).OrderByDescending(hole => hole.Count)];
        int large = Math.Max(1, holes.Count(hole => hole.Count >= LargeHole));
        Candidate[] all =
        [
            .. holes[..large].SelectMany((hole, index) => FillOne(hole, isShown: index < MostShown)),
            .. Cores.Map(holes[large..], hole => FillOne(hole, isShown: false)).SelectMany(fills => fills),
        ];
        if (all.Any(fill => fill.Origin == Smooth))
        {
            run.Warn($"Part of the mask has no whole {PatchDistance.Side}×{PatchDistance.Side} patch to copy from, and is filled smoothly. "
                + (sample is null ? "Mark less of the photo." : "Paint more of the sample mask white, outside the mask."));
        }

        return all;
    }

    private Candidate[] FillHole(Mask hole, bool wantsRivals, bool isShown)
    {
        // Restoration learns from all that is near, so it cannot obey a sample mask.
        if (sample is null && HoleShapes.IsThin(hole))
        {
            return SkipsOthers ? [] : [FillWith(hole, "similar-patches", Restoration.Fill, Restoration.Margin)];
        }

        if (HoleShapes.Sprawls(hole))
        {
            return SkipsOthers ? [] : [FillInPieces(hole)];
        }

        Rect window = Site.WindowOf(hole, sample);
        Site site = Site.Read(image, mask, hole, sample, window);
        if (!site.HasPatch)
        {
            return SkipsOthers ? [] : [FillWith(hole, Smooth, Membrane.Fill, margin: 1)];
        }

        IReadOnlyList<Take> takes = solve(site, wantsRivals, run.Cancellation);
        Rect filled = takes[0].Field.Layer.VisibleInWindow.Shift(window.X, window.Y);
        Candidate[] fills = Cores.Map(takes, take => Finished(hole, take.Origin, filled, Stitching.Render(site.Pixels, take.Field)));
        if (isShown)
        {
            Picture Sources(Candidate fill, Take take) => new(fill.Origin, Provenance.Draw(image.With(fill.Patch!), window, take.Field));
            run.Show(new Gallery("Where each part was copied from", [.. fills.Zip(takes, Sources)]));
        }

        return fills;
    }

    private Candidate FillWith(Mask hole, string origin, Action<Raster, Grid<bool>> kernel, int margin)
    {
        Rect window = hole.Window(margin);
        Raster pixels = Holes.ReadKnown(image, mask, window);
        kernel(pixels, mask.Read(window));
        return Finished(hole, origin, window, pixels);
    }

    private Candidate FillInPieces(Mask hole)
    {
        var pieces = HoleShapes.Pieces(hole).ToArray();
        Candidate[] fills = Cores.Map(pieces, piece => FillHole(piece.Solved, wantsRivals: false, isShown: false)[0]);
        Image filled = image.With(fills.Zip(pieces, (fill, piece) => fill.Patch! with { Region = piece.Kept }));
        string origin = fills.Any(fill => fill.Origin == Smooth) ? Smooth : "copies, piece by piece";
        return Finished(hole, origin, hole.Bounds, filled.Read(hole.Bounds));
    }
}
