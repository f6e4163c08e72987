using Completion.Algorithms.Fills.Removal.Patches;
using Completion.Algorithms.Fills.Removal.PatchMatch;
using Completion.Algorithms.Fills.Removal.Priors;
using Completion.Algorithms.Fills.Removal.Scoring;

namespace Completion.Algorithms.Fills.Removal;

/// <summary>One way to fill a hole: its name for people, its offsets at full size, and its <see cref="Candidate.Handicap"/>.</summary>
internal sealed record Take(string Origin, NearestNeighborField Field, double Handicap = 0);

/// <summary>One or more takes; the best alone unless <paramref name="wantsRivals"/>.</summary>
internal delegate IReadOnlyList<Take> CopyMethod(Surroundings surroundings, bool wantsRivals);

/// <summary>Drafts several takes by PatchMatch, each with random numbers of its own, and refines those that are worth the time.</summary>
internal sealed class Takes(IReadOnlyList<SynthesisSettings> settings, int count, int seed)
{
    /// <summary>Of a large hole's drafts, this many go on as rivals. Fewer would be faster, but would fail a stored `pick`.</summary>
    private const int Finalists = 3;

    public Take[] Make(Surroundings surroundings, bool wantsRivals)
    {
        surroundings.Prepare(settings[0].UsesPriors);
        int[] numbers = [.. Enumerable.Range(0, count)];
        Synthesis[] drafts = Cores.Map(numbers, n => Multiscale.Draft(surroundings, settings[n % settings.Count], new Rng(seed, n)));
        int halvings = drafts[0].Level.Index, wanted = !wantsRivals ? 1 : halvings > 0 ? Finalists : count;
        if (wanted < count)
        {
            Surroundings small = Enumerable.Range(0, halvings).Aggregate(surroundings, (larger, _) => larger.Half);
            double[] costs = Cores.Map(drafts, draft => Judge.Assess(small, Stitching.Render(small.Window, draft.Field)).Total);
            numbers = [.. numbers.OrderBy(n => costs[n]).Take(wanted)];
        }

        return Cores.Map(numbers, n => new Take($"patch-match take {n + 1}", Multiscale.Refine(drafts[n])));
    }
}
