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

        // Scenes have costs in common. Between methods, only the composites can be compared.
        if (rivals.Any(rival => rival.Scene is null))
        {
            return [.. Judged(rivals, image, mask, SceneCosts.Credit).Take(count)];
        }

        Candidate[] scenes = [.. rivals.OrderBy(OwnCosts)];
        return [.. Judged([.. scenes.Take(JudgedScenes)], image, mask, OwnCosts).Concat(scenes.Skip(JudgedScenes)).Take(count)];
    }

    private static double OwnCosts(Candidate scene) =>
        SceneCosts.Credit(scene) * Math.Pow(SceneCosts.Misfit(scene) * SceneCosts.Floored(scene, SceneCosts.Cut), OwnCostPower);

    /// <summary>In the order of the judge's verdict times a factor. All are judged on the hole alone, whatever their regions.</summary>
    private static IEnumerable<Candidate> Judged(Candidate[] rivals, Image image, Mask? mask, Func<Candidate, double> factor)
    {
        Mask hole = rivals[0].Hole, unknown = mask?.Frame == image.Frame ? mask : hole;
        Verdict[] verdicts = Judge.Assess(image, unknown, [.. rivals.Select(rival => rival.Patch! with { Region = hole })]);
        return rivals
            .Zip(verdicts, (rival, verdict) => verdict.Terms
                .Aggregate(rival, (costed, term) => costed.WithCost(term.Name, term.Cost))
                .WithCost(Total, verdict.Total * factor(rival)))
            .OrderBy(rival => rival.Costs[Total]);
    }
}
