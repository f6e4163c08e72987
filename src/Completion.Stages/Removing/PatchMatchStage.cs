using Completion.Algorithms.Copying;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;

namespace Completion.Stages.Removing;

[Stage("patch-match", "Fills the hole with small patches of the photo, from coarse to fine. The best start for removing an object.")]
internal sealed record PatchMatchStage : CopyStage
{
    [Doc("How many fills to try for each hole. More take longer, and give the judge more to choose from."), Range(1, 64)]
    public int Takes { get; init; } = 6;

    protected override IReadOnlyList<Take> Solve(Site site, bool wantsRivals, CancellationToken cancellation) =>
        Shortlist.Of(site, Manner.ForObjects, Takes, Seed, wantsRivals, cancellation);
}
