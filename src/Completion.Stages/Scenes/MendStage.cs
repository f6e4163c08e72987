using Completion.Algorithms.Alignment;
using Completion.Algorithms.Copying;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using Completion.Algorithms.Imaging;
using Completion.Stages.Removing;

namespace Completion.Stages.Scenes;

[Stage("mend", "Fills a band inside a pasted scene's seam again with `patch-match`, so that edges and texture carry on across it.")]
internal sealed record MendStage : IStage
{
    [Doc("The photo with the scene pasted in.")]
    public In<Image> Image { get; init; } = new("image");

    [Doc("As `rank` left them, with the pasted one first for each hole.")]
    public In<IReadOnlyList<Candidate>> Candidates { get; init; } = new("candidates");

    [Doc("The mended photo.")]
    public Out<Image> Result { get; init; } = new("image");

    [Doc("The band's depth in pixels where the photo is busy; it is less where it is calm. If not set, up to 40% of the hole's.")]
    [Range(0, 100_000)]
    public int? Depth { get; init; }

    public void Run(IStageContext run)
    {
        Image image = run.Read(Image);

        // A second view of the same place continues the photo better than any copy could.
        foreach (Candidate pasted in run.Read(Candidates).DistinctBy(candidate => candidate.Hole)
            .Where(candidate => candidate is { Scene: not null, Patch: not null } && !SceneCosts.IsSamePlace(candidate)))
        {
            if (SeamBand.Of(image, pasted.Patch!.Region, Depth) is { IsEmpty: false } band)
            {
                run.Show(new Gallery("The band", Outlined(image, band, pasted.Hole.Window(32))));

                // From the photo alone: copies of the match's own objects would float beside them.
                image = new Copier(image, band, sample: pasted.Patch.Region.Invert(), run, Solve).Fill();
            }
        }

        run.Write(Result, image);
    }

    private static Take[] Solve(Site site, bool wantsRivals, CancellationToken cancellation) =>
        Shortlist.Of(site, Manner.ForBands, takes: 2, seed: 0, wantsRivals, cancellation);

    private static IEnumerable<Picture> Outlined(Image image, Mask band, Rect window)
    {
        yield return new Picture("before mending", Drawing.Preview(image, window, 800).Outline(band.Read(window), Drawing.Yellow));
    }
}
