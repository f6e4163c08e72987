using Completion.Algorithms.Copying;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using Completion.Algorithms.Judging;

namespace Completion.Stages.Removing;

[Stage("patch-match", "Fills the hole with small patches of the photo, from coarse to fine. The best start for removing an object.")]
internal sealed record PatchMatchStage : CopyStage
{
    /// <summary>Of a large hole's drafts, this many are worth the time to bring to full size as candidates.</summary>
    private const int Finalists = 3;

    [Doc("How many fills to try for each hole. More take longer, and give the judge more to choose from."), Range(1, 64)]
    public int Takes { get; init; } = 6;

    protected override IReadOnlyList<Take> Solve(Site site, IStageContext run)
    {
        var pyramid = new Pyramid(site);
        var search = new PatchMatch(pyramid, Seed, run.Cancellation);
        int[] takes = [.. Enumerable.Range(0, Takes)];
        Synthesis[] drafts = Cores.Map(takes, search.Draft);

        int level = drafts[0].Layer.Level, wanted = As == FillTarget.Image ? 1 : level > 0 ? Finalists : Takes;
        if (wanted < Takes)
        {
            Site small = Enumerable.Range(0, level).Aggregate(site, (larger, _) => larger.Halve());
            var judge = new Judge(small);
            double[] costs = Cores.Map(drafts, draft => judge.Assess(Stitching.Render(small.Pixels, draft.Field)).Total);
            takes = [.. takes.OrderBy(take => costs[take]).Take(wanted)];
        }

        return Cores.Map(takes, take =>
            new Take($"patch-match take {take + 1}", PatchMatch.Refine(pyramid, drafts[take], level: 0, run.Cancellation).Field));
    }
}
