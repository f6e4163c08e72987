namespace Completion.Stages.Masks;

[Stage("mask-from-boxes", "Makes a mask of rectangles.")]
internal sealed record MaskFromBoxesStage : IStage
{
    [Doc("The photo that the mask is for.")]
    public In<Image> Image { get; init; } = new("image");

    [Doc("The mask.")]
    public Out<Mask> Result { get; init; } = new("mask");

    [Doc("The rectangles, in pixels from the photo's top-left corner. What overhangs the photo is dropped.")]
    public IReadOnlyList<Rect> Boxes { get; init; } = [];

    public IEnumerable<OptionProblem> Check() =>
        Boxes.Count > 0 ? [] : [new(nameof(Boxes), "There are no boxes. Give some, such as boxes: [[40, 20, 100, 60]].")];

    public void Run(IStageContext run)
    {
        Rect frame = run.Read(Image).Frame;
        if (Boxes.FirstOrDefault(box => box.Intersect(frame).IsEmpty) is { IsEmpty: false } lost)
        {
            throw new BadInputException(
                $"The box at {lost.X},{lost.Y} lies outside the {frame.Width}×{frame.Height} photo. "
                + "Count X and Y from its top-left corner.");
        }

        run.Write(Result, new Mask(frame.Width, frame.Height, Boxes));
    }
}
