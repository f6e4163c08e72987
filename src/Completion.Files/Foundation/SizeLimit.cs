namespace Completion.Files;

/// <summary>The most that is decoded. It is checked from a file's header.</summary>
internal static class SizeLimit
{
    public static void Require(string name, long width, long height, int pixelBytes = 1)
    {
        double most = Math.Min(Image.MostPixels, Array.MaxLength / pixelBytes);
        if ((double)width * height > most)
        {
            throw new BadInputException($"{name} is {width}×{height} pixels, past the limit of {(int)(most / 1e6)} megapixels. "
                + "Crop or shrink it.");
        }
    }
}
