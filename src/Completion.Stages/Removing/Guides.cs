namespace Completion.Stages.Removing;

internal static class Guides
{
    public const string Doc =
        "A rough picture of what the hole should hold: any size of the photo's shape, transparent where anything will do.";

    /// <summary>Shapes may differ by this share, or by a pixel of the guide, which rounding a smaller size can do.</summary>
    private const double ShapeTolerance = 0.02;

    /// <summary>The guide in the photo's colour space, if there is one.</summary>
    public static Image? ReadGuide(this IStageContext run, OptionalIn<Image> port, Image photo)
    {
        if (run.Read(port) is not { } guide)
        {
            return null;
        }

        double aspect = (double)photo.Height / photo.Width;
        return Math.Abs(guide.Height - guide.Width * aspect) <= Math.Max(1 + aspect, ShapeTolerance * guide.Height)
            ? run.ToColorSpaceOf(photo, guide)
            : throw new BadInputException(
                $"The guide is {guide.Width}×{guide.Height}, which is not the shape of the {photo.Width}×{photo.Height} photo. "
                + "Draw it over the whole photo, at any size.");
    }
}
