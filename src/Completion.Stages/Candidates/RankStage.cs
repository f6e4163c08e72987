using Completion.Algorithms.Fills.Removal.Patches;
using Completion.Algorithms.Fills.Removal.Priors;
using Completion.Algorithms.Fills.Removal.Scoring;
using Completion.Stages.Removing;

namespace Completion.Stages.Candidates;

[Stage("rank", "Orders the candidates of each hole, and pastes the best into the photo.")]
[Figure("edges", "How unlike anything in the photo the patches on the border are. It is high where an edge stops or jumps there.")]
[Figure("texture", "How many times smoother or rougher the fill is than its surroundings suggest. 1 is best.")]
[Figure("shapes", "How unlike anything in the photo the patches inside are. It is high where something is cut or mangled.")]
[Figure("seam", "How many times steeper or flatter the border is than the pixels beside it. 1 is best.")]
[Figure("lines", "How far the fill strays from the straight edges that cross the hole. 1 is best.")]
[Figure("color", "How far the fill's colours are from what its surroundings suggest, in 8-bit levels.")]
[Figure("repetition", "How many times a typical part of the fill occurs in it. 1 is best.")]
[Figure("guide", "How far the fill is from the guide, in 8-bit levels.")]
[Figure("total", "The product of the other figures, each raised to its weight. The lowest wins.")]
internal sealed record RankStage : IStage
{
    /// <summary>The report shows the candidates of up to this many of the largest holes that have a choice.</summary>
    private const int MostShown = 32;

    [Doc("The photo to complete.")]
    public In<Image> Image { get; init; } = new("image");

    [Doc("The pixels being replaced, which the judge must not take for surroundings.")]
    public OptionalIn<Mask> Mask { get; init; } = new("mask");

    [Doc("What the hole should hold. A fill that follows it scores better.")]
    public OptionalIn<Image> Guide { get; init; } = new("guide");

    [Doc("The possible fills. One that is not blended is pasted as it is.")]
    [Takes(CandidateState.Placed, CandidateState.Finished, Pastes = true)]
    public In<IReadOnlyList<Candidate>> Candidates { get; init; } = new("candidates");

    [Doc("The completed photo.")]
    public Out<Image> Result { get; init; } = new("image");

    [Doc("The candidates that were kept, for each hole the pasted one and then the others, best first.")]
    public Out<IReadOnlyList<Candidate>> Ranked { get; init; } = new("candidates");

    [Doc("How many candidates of each hole to keep and show."), Range(1, 1000)]
    public int Keep { get; init; } = 6;

    [Doc("Which one to paste: 1 is the best. The report shows the others."), Range(1, 1000)]
    public int Pick { get; init; } = 1;

    [Doc("Which one to paste in each hole, counting holes from the top. Those past the end of the list follow `pick`."), Range(1, 1000)]
    public IReadOnlyList<int> Picks { get; init; } = [];

    public void Run(IStageContext run)
    {
        var (image, mask, all) = (run.Read(Image), run.Read(Mask), run.Read(Candidates));
        ILookup<Mask, Candidate> rivals = all.Where(candidate => candidate.Patch is not null).ToLookup(candidate => candidate.Hole);
        Mask[] holes = [.. rivals.Select(group => group.Key).OrderBy(hole => (hole.Bounds.Y, hole.Bounds.X))];
        if (holes.Length == 0 && all.Count > 0)
        {
            throw new BadInputException("No candidate has been placed. Put `align` before this stage.");
        }

        Image? guide = run.ReadGuide(Guide, image);
        Verdict[] Assess(Mask hole, Candidate[] judged) => Judge.Assess(
            image, run.Shared<SurroundingsCache>().Of(image, mask?.Frame == image.Frame ? mask : hole, hole, sample: null, guide),
            [.. judged.Select(rival => rival.Patch! with { Region = hole })]);
        Candidate[][] orders = HoleScheduler.Map(holes, hole => HoleWindow.Around(hole), hole =>
            Ranking.Order([.. rivals[hole]], judged => Remembered($"hole {Array.IndexOf(holes, hole)}", () => Assess(hole, judged), run)));
        orders = WrappedFill.InStep(image, orders);
        int[] picks = PicksAmong(orders, run);
        orders = [.. orders.Zip(picks, (order, pick) => order
            .Take(Math.Max(Keep, pick)).Select((rival, i) => rival with { Rank = i + 1, IsChosen = i + 1 == pick }).ToArray())];

        Candidate[] chosen = [.. orders.SelectMany(order => order).Where(rival => rival.IsChosen)];
        run.Write(Result, image.With(chosen.Select(candidate => candidate.Patch!)));
        run.Write(Ranked, [.. orders.SelectMany(order => order.OrderByDescending(rival => rival.IsChosen))]);
        if (all.Count > holes.Length || chosen.Any(candidate => candidate.Certainty > 0 || candidate.SettlesHole))
        {
            run.Note($"Chose {string.Join(", ", chosen.Select(candidate => candidate.Origin).Distinct())}.");
        }

        chosen.SelectMany(candidate => candidate.Caveats).ToList().ForEach(run.Warn);
        if (!run.IsInspected)
        {
            return;
        }

        IEnumerable<int> shown = Enumerable.Range(0, holes.Length).Where(i => holes.Length == 1 || rivals[holes[i]].Skip(1).Any());
        foreach (int index in shown.OrderByDescending(i => holes[i].Count).Take(MostShown).Order())
        {
            run.Show(Gallery(image, orders[index], index, picks));
        }
    }

    /// <summary>Verdicts do not depend on the options, so another pick is not judged again.</summary>
    private static Verdict[] Remembered(string name, Func<Verdict[]> assess, IStageContext run)
    {
        double[] Flatten() => [.. assess().SelectMany(verdict => verdict.Terms).Select(term => term.Cost)];

        double[] costs = run.Remembered(name, Flatten);
        return [.. costs.Chunk(Verdict.TermCount).Select(Verdict.Of)];
    }

    private static Gallery Gallery(Image image, Candidate[] order, int index, int[] picks)
    {
        Rect hole = order[0].Hole.Bounds, view = order[0].Hole.Window(Math.Max(hole.Width, hole.Height) / 2 + 16);
        string Choice(int rank) =>
            picks.Length == 1 ? $"pick={rank}" : $"picks=[{string.Join(", ", picks.Select((pick, i) => i == index ? rank : pick))}]";
        return new(
            picks.Length == 1 ? "Candidates" : $"Candidates for hole {index + 1}, at {hole.X}, {hole.Y}",
            order.Select((rival, i) => new Picture($"{i + 1}. {rival.Origin}", Drawing.Preview(image.With(rival.Patch!), view, 800))
            {
                Figures = rival.Costs,
                Choice = Choice(i + 1),
            }))
        {
            Explanation = Reasons.For(order),
        };
    }

    /// <summary>Each hole's pick. One with too few candidates for `pick` takes its last, if some hole has enough or is settled.</summary>
    private int[] PicksAmong(Candidate[][] orders, IStageContext run)
    {
        if (Picks.Count > orders.Length)
        {
            throw new BadInputException($"`picks` lists {Picks.Count} numbers, but the count of holes is {orders.Length}. Shorten it.");
        }

        foreach (var (index, pick) in Picks.Index().Where(entry => entry.Item > orders[entry.Index].Length))
        {
            throw new BadInputException($"`picks` has {pick} for hole {index + 1}. Pick one from 1 to {orders[index].Length}.");
        }

        if (orders.Length > Picks.Count && orders.Max(order => order.Length) is int most && most < Pick)
        {
            if (!orders.Any(order => order[0].IsFinal))
            {
                throw new BadInputException($"`pick` is {Pick}, but there are only {most} candidates. Pick one from 1 to {most}.");
            }

            run.Warn($"`pick` is {Pick}, but other methods skip a hole that is settled, as by a second shot. `remove` offers theirs.");
        }

        return [.. Picks, .. orders.Skip(Picks.Count).Select(order => Math.Min(Pick, order.Length))];
    }
}
