using Completion.Algorithms.Fills.Removal;
using Completion.Algorithms.Fills.Removal.Patches;
using Completion.Algorithms.Fills.Removal.Priors;
using Completion.Stages.Canvas;

namespace Completion.Stages.Removing;

/// <summary>A fill that copies from the rest of the photo.</summary>
internal abstract record CopyStage : FillStage
{
    /// <summary>Up to this many of the largest holes are pictured in the report.</summary>
    private const int MostShown = 4;

    [Doc("Where to copy from, in white. Nothing else is copied. Without it, anything near the hole may be.")]
    public OptionalIn<Mask> SampleMask { get; init; } = new("sample-mask");

    [Doc(Guides.Doc)]
    public OptionalIn<Image> Guide { get; init; } = new("guide");

    [Doc("The candidates so far."), OnlyWhen(nameof(SkipProven), true)]
    public OptionalIn<IReadOnlyList<Candidate>> Rivals { get; init; } = new("candidates");

    [Doc("Another number gives another take."), Range(0, int.MaxValue)]
    public int Seed { get; init; }

    [Doc("Whether to offer nothing for a hole that is settled already, as by another shot of the place. It saves time.")]
    [OnlyWhen(nameof(As), FillTarget.Candidate)]
    public bool SkipProven { get; init; }

    [Doc("Whether to also fill the holes that cannot be copied in one go: thin ones by `similar-patches`, very long ones piece by piece, "
        + "and those with no patch to copy by `harmonic`. Turn it off if another stage does.")]
    [OnlyWhen(nameof(As), FillTarget.Candidate)]
    public bool Fallback { get; init; } = true;

    protected abstract CopyMethod Method { get; }

    protected override Image Fill(Image image, Mask mask, IStageContext run) =>
        Remove(image, mask, run, remover => remover.Fill(image, mask, run.Progress));

    protected override IReadOnlyList<Candidate> Propose(Image image, Mask mask, IStageContext run)
    {
        IEnumerable<Mask> settled = from rival in (SkipProven ? run.Read(Rivals) : null) ?? [] where rival.IsFinal select rival.Hole;
        return Remove(image, mask, run, remover => remover.Propose(image, mask, [.. Holes.Split(mask).Except(settled)], run.Progress));
    }

    private T Remove<T>(Image image, Mask mask, IStageContext run, Func<Remover, T> remove)
    {
        Mask? sample = run.Read(SampleMask)?.Reframed(image);
        sample?.RequireFit(image, "sample mask");
        Mask[] shown = run.IsInspected ? [.. Holes.Split(mask).OrderByDescending(hole => hole.Count).Take(MostShown)] : [];
        var sources = new IEnumerable<Picture>?[shown.Length];
        void KeepIfShown(Mask hole, IEnumerable<Picture> pictures)
        {
            if (Array.IndexOf(shown, hole) is >= 0 and int place)
            {
                sources[place] = pictures;
            }
        }

        var remover = new Remover(Method, run.Shared<SurroundingsCache>())
        {
            Sample = sample,
            Guide = run.ReadGuide(Guide, image),
            OnlyCopies = !Fallback,
            Copied = KeepIfShown,
        };
        T result = remove(remover);
        sources.OfType<IEnumerable<Picture>>().ToList().ForEach(pictures => run.Show(new("Where each part was copied from", pictures)));
        if (remover.MetThinHole)
        {
            run.Note("Specks and scratches are too thin to copy into, so the method of `similar-patches` repaired them.");
        }

        if (remover.LackedSources)
        {
            run.Warn($"Part of the mask has no whole {PatchDistance.Side}×{PatchDistance.Side} patch to copy from, "
                + "and is filled smoothly. "
                + (sample is null ? "Mark less of the photo." : "Paint more of the sample mask white, outside the mask."));
        }

        if (remover.HadOutline)
        {
            run.Warn($"The mask is tight, and seems to leave an outline of the object. {new Cure.GrowMask(4).Capitalized} to widen it.");
        }

        return result;
    }
}
