using Completion.Algorithms.Judging;
using Completion.Stages.Scenes;

namespace Completion.Stages.Candidates;

/// <summary>Orders the candidates of one hole. Costs are multiplied, so that only their ratios between rivals count.</summary>
internal static class Contest
{
    private const string Total = "total";

    /// <summary>Between scenes, each of the four costs that they share counts about as much as a leading term of the judge.</summary>
    private const double OwnCostPower = 0.4;

    public static IEnumerable<Candidate> Order(Candidate[] rivals, Image image, Mask? mask)
    {
        if (rivals.Length == 1)
        {
            return rivals;
        }

        // Between methods only the composites can be compared, and all over the same pixels.
        Mask hole = rivals[0].Hole;
        Verdict[] verdicts = Judge.Assess(image, mask?.Frame == image.Frame ? mask : hole, [.. rivals.Select(rival => rival.Patch! with { Region = hole })]);
        string[] shared = rivals.All(rival => rival.Scene is not null) ? [SceneCosts.Scene, SceneCosts.Context, SceneCosts.Texture, SceneCosts.Cut] : [];
        return rivals.Zip(verdicts, (rival, verdict) =>
        {
            double own = shared.Aggregate(1.0, (product, name) => product * (rival.Costs.GetValueOrDefault(name, 1) + 1e-6));
            return verdict.Terms.Aggregate(rival, (judged, term) => judged.WithCost(term.Name, term.Cost))
                .WithCost(Total, verdict.Total * Math.Pow(own, OwnCostPower) * SceneCosts.Credit(rival));
        }).OrderBy(rival => rival.Costs[Total]);
    }
}
