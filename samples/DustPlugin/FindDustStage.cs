using Completion.Sdk;

namespace DustPlugin;

[Stage("find-dust", "Marks specks that are much brighter or darker than all around them, such as dust on a scan.")]
public sealed record FindDustStage : IStage
{
    [Doc("The photo to search.")]
    public In<Image> Image { get; init; } = new("image");

    [Doc("The specks.")]
    public Out<Mask> Result { get; init; } = new("mask");

    [Doc("The widest speck, in pixels."), Range(1, 50)]
    public int Size { get; init; } = 3;

    [Doc("How far a speck stands out, where black to white is 1. Less finds fainter dust, and more real detail."), Range(0, 1)]
    public double Contrast { get; init; } = 0.2;

    public void Run(IStageContext run)
    {
        Image image = run.Read(Image);
        Raster pixels = image.Read(image.Frame);
        Grid<float> brightness = pixels[pixels.Channels < 3 ? 0 : 1];   // green stands for brightness
        var specks = new Grid<bool>(image.Width, image.Height);
        Cores.Rows(image.Height, image.Width, y =>
        {
            for (int x = 0; x < image.Width; x++)
            {
                specks[x, y] = StandsOut(brightness, x, y, 1) || StandsOut(brightness, x, y, -1);
            }
        });

        var mask = new Mask(specks);
        run.Measure("pixels", mask.Count);
        run.Write(Result, mask);
    }

    /// <summary>Whether a pixel is brighter (sign 1) or darker (−1) than all of a square around it. A line is not.</summary>
    private bool StandsOut(Grid<float> brightness, int x, int y, int sign)
    {
        bool Beats(int dx, int dy) =>
            !brightness.Frame.Contains(x + dx, y + dy) || sign * (brightness[x, y] - brightness[x + dx, y + dy]) > Contrast;

        for (int i = -Size; i <= Size; i++)
        {
            if (!(Beats(i, -Size) && Beats(i, Size) && Beats(-Size, i) && Beats(Size, i)))
            {
                return false;
            }
        }

        return true;
    }
}
