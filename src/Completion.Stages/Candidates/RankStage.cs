using Completion.Algorithms.Imaging;
using Completion.Stages.Scenes;

namespace Completion.Stages.Candidates;

[Stage("rank", "Orders the candidates of each hole, and pastes the best into the photo.")]
internal sealed record RankStage : IStage
{
    [Doc("The photo to complete.")]
    public In<Image> Image { get; init; } = new("image");

    [Doc("The pixels being replaced, which the judge must not take for surroundings.")]
    public OptionalIn<Mask> Mask { get; init; } = new("mask");

    [Doc("The possible fills. One that is not blended is pasted as it is.")]
    public In<IReadOnlyList<Candidate>> Candidates { get; init; } = new("candidates");

    [Doc("The completed photo.")]
    public Out<Image> Result { get; init; } = new("image");

    [Doc("The candidates that were kept, for each hole the pasted one and then the others, best first.")]
    public Out<IReadOnlyList<Candidate>> Ranked { get; init; } = new("candidates");

    [Doc("How many candidates of each hole to keep and show."), Range(1, 1000)]
    public int Keep { get; init; } = 6;

    [Doc("Which one to paste: 1 is the best. The report shows the others."), Range(1, 1000)]
    public int Pick { get; init; } = 1;

    public void Run(IStageContext run)
    {
        Image image = run.Read(Image);
        IReadOnlyList<Candidate> all = run.Read(Candidates);
        Mask? mask = run.Read(Mask);
        Candidate[][] contests =
            [.. all.Where(candidate => candidate.Patch is not null).GroupBy(candidate => candidate.Hole, (_, rivals) => rivals.ToArray())];
        Candidate[][] holes = Cores.Map(contests, rivals => Contest.Order(rivals, image, mask, Math.Max(Keep, Pick)));
        if (holes.Length == 0 && all.Count > 0)
        {
            throw new BadInputException("No candidate has been placed. Put `align` before this stage.");
        }

        if (holes.Length > 0 && holes.Max(rivals => rivals.Length) is int most && most < Pick)
        {
            throw new BadInputException($"`pick` is {Pick}, but there are only {most} candidates. Pick one from 1 to {most}.");
        }

        Candidate[] chosen = [.. holes.Select(rivals => rivals[Math.Min(Pick, rivals.Length) - 1])];
        run.Write(Result, image.With(chosen.Select(candidate => candidate.Patch!)));
        run.Write(Ranked, [.. holes.Zip(chosen).SelectMany(hole => hole.First.OrderBy(rival => !ReferenceEquals(rival, hole.Second)))]);
        if (all.Count > holes.Length)
        {
            run.Note($"Chose {string.Join(", ", chosen.Select(candidate => candidate.Origin).Distinct())}.");
        }

        foreach (string warning in chosen.SelectMany(winner => SceneCosts.Warnings(winner, all.Any(rival => rival.Scene is null))))
        {
            run.Warn(warning);
        }

        foreach (var (index, rivals) in holes.OrderByDescending(rivals => rivals[0].Hole.Count).Take(4).Index())
        {
            string title = holes.Length > 1 ? $"Candidates for hole {index + 1}" : "Candidates";
            run.Show(new Gallery(title, rivals.Select((rival, i) => Preview(image, rival, i + 1))));
        }
    }

    private static Picture Preview(Image image, Candidate candidate, int rank)
    {
        Rect hole = candidate.Hole.Bounds;
        Raster pixels =
            Drawing.Preview(image.With(candidate.Patch!), candidate.Hole.Window(Math.Max(hole.Width, hole.Height) / 2 + 16), 800);
        return new Picture($"{rank}. {candidate.Origin}", pixels) { Figures = candidate.Costs, Choice = $"pick={rank}" };
    }
}
