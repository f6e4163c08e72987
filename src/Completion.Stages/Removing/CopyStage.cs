using Completion.Algorithms.Copying;
using Completion.Algorithms.Copying.Layers;

namespace Completion.Stages.Removing;

/// <summary>A fill that copies from the rest of the photo.</summary>
internal abstract record CopyStage : FillStage
{
    [Doc("Where to copy from, in white. Nothing else is copied. Without it, anything near the hole may be.")]
    public OptionalIn<Mask> SampleMask { get; init; } = new("sample-mask");

    [Doc("Another number gives another take."), Range(0, int.MaxValue)]
    public int Seed { get; init; }

    /// <summary>Whether holes that cannot be copied in one go are left to another stage.</summary>
    protected virtual bool SkipsOthers => false;

    /// <summary>One or more takes; the best alone unless <paramref name="wantsRivals"/>.</summary>
    protected abstract IReadOnlyList<Take> Solve(Site site, bool wantsRivals, CancellationToken cancellation);

    protected override Image Fill(Image image, Mask mask, IStageContext run) => CopierFor(image, mask, run).Fill();

    protected override IReadOnlyList<Candidate> Propose(Image image, Mask mask, IStageContext run) => CopierFor(image, mask, run).Propose();

    private Copier CopierFor(Image image, Mask mask, IStageContext run)
    {
        Mask? sample = run.Read(SampleMask);
        if (sample is not null && sample.Frame != image.Frame)
        {
            throw new BadInputException(
                $"The sample mask is {sample.Width}×{sample.Height} but the photo is {image.Width}×{image.Height}. "
                + "Use one made for this photo.");
        }

        return new Copier(image, mask, sample, run, Solve) { SkipsOthers = SkipsOthers };
    }
}
