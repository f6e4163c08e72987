using Completion.Algorithms.Copying;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using Completion.Algorithms.Poisson;
using Completion.Algorithms.Restoring;

namespace Completion.Stages.Removing;

/// <summary>One way to fill a hole: its name for people, and its offsets at full size.</summary>
internal sealed record Take(string Origin, Field Field);

/// <summary>A fill that copies from the rest of the photo, each hole in its own window.</summary>
internal abstract record CopyStage : FillStage
{
    /// <summary>Up to this many of the largest holes are pictured in the report.</summary>
    private const int MostShown = 4;

    /// <summary>A hole of this many pixels is worth all cores by itself.</summary>
    private const int LargeHole = 2000;

    private const string Smooth = "harmonic";

    [Doc("Where to copy from, in white. Nothing else is copied. Without it, anything near the hole may be.")]
    public OptionalIn<Mask> SampleMask { get; init; } = new("sample-mask");

    [Doc("Another number gives another take."), Range(0, int.MaxValue)]
    public int Seed { get; init; }

    /// <summary>Whether holes that cannot be copied in one go are left to another stage.</summary>
    protected virtual bool SkipsOthers => false;

    /// <summary>Fills a mask from a sample on behalf of another stage, using none of this one's ports.</summary>
    public Image FillFor(IStageContext run, Image image, Mask mask, Mask sample) =>
        image.With(Propose(image, mask, sample, run).Select(fill => fill.Patch!));

    /// <summary>One or more takes, the best first if the stage writes the photo.</summary>
    protected abstract IReadOnlyList<Take> Solve(Site site, IStageContext run);

    protected override Image Fill(Image image, Mask mask, IStageContext run) =>
        image.With(Propose(image, mask, run).Select(fill => fill.Patch!));

    protected override IReadOnlyList<Candidate> Propose(Image image, Mask mask, IStageContext run) =>
        Propose(image, mask, run.Read(SampleMask), run);

    private Candidate[] Propose(Image image, Mask mask, Mask? sample, IStageContext run)
    {
        if (sample is not null && sample.Frame != image.Frame)
        {
            throw new BadInputException(
                $"The sample mask is {sample.Width}×{sample.Height} but the photo is {image.Width}×{image.Height}. "
                + "Use one made for this photo.");
        }

        int done = 0;
        Candidate[] FillOne((int Index, Mask Hole) item)
        {
            bool isShown = run.IsInspected && (item.Index == 0 || (item.Index < MostShown && item.Hole.Count >= LargeHole));
            Candidate[] fills = FillHole(image, mask, item.Hole, sample, run, isShown);
            run.Progress(Interlocked.Add(ref done, item.Hole.Count) / (double)mask.Count);
            return fills;
        }

        var holes = Holes.Split(mask).OrderByDescending(hole => hole.Count).Index().ToLookup(item => item.Item.Count >= LargeHole);
        Candidate[] all = [.. holes[true].Select(FillOne).Concat(Cores.Map([.. holes[false]], FillOne)).SelectMany(fills => fills)];
        if (all.Any(fill => fill.Origin == Smooth))
        {
            run.Warn($"Part of the mask has no whole {PatchDistance.Side}×{PatchDistance.Side} patch to copy from, and is filled smoothly. "
                + (sample is null ? "Mark less of the photo." : "Paint more of the sample mask white, outside the mask."));
        }

        return all;
    }

    private static Candidate Finished(Mask hole, string origin, Rect window, Raster pixels) =>
        new(hole, origin, CandidateState.Finished) { Patch = new Patch(window, pixels, hole) };

    private static Picture Sources(Image image, Candidate fill, Rect window, Field field) =>
        new(fill.Origin, Provenance.Draw(image.With(fill.Patch!), window, field));

    private Candidate FillInPieces(Image image, Mask mask, Mask hole, Mask? sample, IStageContext run)
    {
        var pieces = HoleShapes.Pieces(hole).ToArray();
        Candidate[] fills = Cores.Map(pieces, piece => FillHole(image, mask, piece.Solved, sample, run, isShown: false)[0]);
        Image filled = image.With(fills.Zip(pieces, (fill, piece) => fill.Patch! with { Region = piece.Kept }));
        string origin = fills.Any(fill => fill.Origin == Smooth) ? Smooth : "copies, piece by piece";
        return Finished(hole, origin, hole.Bounds, filled.Read(hole.Bounds));
    }

    private Candidate[] FillHole(Image image, Mask mask, Mask hole, Mask? sample, IStageContext run, bool isShown)
    {
        Candidate[] FillWith(string origin, Action<Raster, Grid<bool>> kernel, int margin)
        {
            Rect around = hole.Window(margin);
            Raster pixels = Holes.ReadKnown(image, mask, around);
            kernel(pixels, mask.Read(around));
            return [Finished(hole, origin, around, pixels)];
        }

        // Restoration learns from all that is near, so it cannot obey a sample mask.
        if (sample is null && HoleShapes.IsThin(hole))
        {
            return SkipsOthers ? [] : FillWith("similar-patches", Restoration.Fill, Restoration.Margin);
        }

        if (HoleShapes.Sprawls(hole))
        {
            return SkipsOthers ? [] : [(this with { As = FillTarget.Image }).FillInPieces(image, mask, hole, sample, run)];
        }

        Rect window = Site.WindowOf(hole, sample);
        Site site = Site.Read(image, mask, hole, sample, window);
        if (!site.HasPatch)
        {
            return SkipsOthers ? [] : FillWith(Smooth, Membrane.Fill, margin: 1);
        }

        IReadOnlyList<Take> takes = Solve(site, run);
        Rect filled = takes[0].Field.Layer.VisibleInWindow.Shift(window.X, window.Y);
        Candidate[] fills = Cores.Map(takes, take =>
            Finished(hole, take.Origin, filled, Stitching.Render(site.Pixels, take.Field)));
        if (isShown)
        {
            Picture[] pictures = [.. fills.Zip(takes, (fill, take) => Sources(image, fill, window, take.Field))];
            run.Show(new Gallery("Where each part was copied from", pictures));
        }

        return fills;
    }
}
