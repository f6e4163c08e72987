using Completion.Algorithms.Experiments;
using static System.FormattableString;

namespace Completion.Stages.Experiments;

[Stage("compare", "Measures SSD, PSNR and SSIM against the true photo, over the hole and over the whole.")]
internal sealed record CompareStage : IStage
{
    private const int MapSide = 1600;

    [Doc("The photo to judge.")]
    public In<Image> Image { get; init; } = new("image");

    [Doc("The undamaged photo.")]
    public In<Image> Truth { get; init; } = new("truth");

    [Doc("The hole. Without it, only the whole photo is measured.")]
    public OptionalIn<Mask> Mask { get; init; } = new("mask");

    public void Run(IStageContext run)
    {
        var (image, truth, mask) = (run.Read(Image), run.Read(Truth), run.Read(Mask));
        if (truth.Frame != image.Frame)
        {
            throw new BadInputException(
                $"The truth is {truth.Width}×{truth.Height} but the photo is {image.Width}×{image.Height}. Give its clean twin.");
        }

        var (whole, hole) = Fidelity.Measure(image, truth, mask);
        Report(run, "", "Whole photo", whole);
        if (mask is { IsEmpty: false })
        {
            Report(run, "hole-", "Hole", hole);
        }

        run.Show(new Gallery("Error", Map()));

        IEnumerable<Picture> Map()
        {
            yield return new Picture("Error map, from black through red to white at 64 levels", Fidelity.ErrorMap(image, truth, MapSide));
        }
    }

    private static void Report(IStageContext run, string prefix, string where, Likeness likeness)
    {
        run.Measure(prefix + "ssd", likeness.Ssd);
        run.Measure(prefix + "psnr", likeness.Psnr);
        run.Measure(prefix + "ssim", likeness.Ssim);
        run.Note(Invariant($"{where}: SSD {likeness.Ssd:0.###}, PSNR {likeness.Psnr:0.00} dB, SSIM {likeness.Ssim:0.0000}."));
    }
}
