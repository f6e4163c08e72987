using Completion.Algorithms.Judging;
using Completion.Stages.Scenes;

namespace Completion.Stages.Candidates;

/// <summary>Orders the candidates of one hole. Costs are multiplied, so that only their ratios between rivals count.</summary>
internal static class Contest
{
    private const string Total = "total";

    /// <summary>Between scenes, each of the four costs that they share counts about as much as a leading term of the judge.</summary>
    private const double OwnCostPower = 0.4;

    /// <summary>Judging is slow, and seldom lifts a scene from further down to the top.</summary>
    private const int JudgedScenes = 6;

    /// <summary>The best <paramref name="count"/>, best first.</summary>
    public static Candidate[] Order(Candidate[] rivals, Image image, Mask? mask, int count)
    {
        if (rivals.Length == 1)
        {
            return rivals;
        }

        // Between methods only the composites can be compared, and all over the same pixels.
        bool areScenes = rivals.All(rival => rival.Scene is not null);
        double Own(Candidate rival) =>
            SceneCosts.Credit(rival) * (areScenes ? Math.Pow(SceneCosts.Misfit(rival) * SceneCosts.Floored(rival, SceneCosts.Cut), OwnCostPower) : 1);

        Mask hole = rivals[0].Hole;
        Candidate[] byOwnCosts = areScenes ? [.. rivals.OrderBy(Own)] : rivals;
        Candidate[] finalists = areScenes ? [.. byOwnCosts.Take(JudgedScenes)] : rivals;
        Verdict[] verdicts = Judge.Assess(image, mask?.Frame == image.Frame ? mask : hole, [.. finalists.Select(rival => rival.Patch! with { Region = hole })]);
        IEnumerable<Candidate> judged = finalists.Zip(verdicts, (rival, verdict) =>
            verdict.Terms.Aggregate(rival, (costed, term) => costed.WithCost(term.Name, term.Cost)).WithCost(Total, verdict.Total * Own(rival)));
        return [.. judged.OrderBy(rival => rival.Costs[Total]).Concat(byOwnCosts.Skip(finalists.Length)).Take(count)];
    }
}
