namespace Completion.Files;

/// <summary>A TIFF's channels past its colours. One is transparency only if the ExtraSamples tag says so.</summary>
internal static class ExtraChannels
{
    /// <summary>Film is clear to infrared, while a saved selection is mostly black.</summary>
    private const double DarkestInfrared = 0.2;

    public static (int[] Shown, int[] Extra, bool HasAlpha) Sort(PhotoFile file, VipsImage pixels)
    {
        int[] all = [.. Enumerable.Range(0, pixels.Bands)];
        if (file.Format != PhotoFormat.Tiff)
        {
            return (all, [], pixels.HasAlpha());
        }

        using FileStream stream = File.OpenRead(file.Path);
        long[] kinds = new TiffDirectory(stream, tag => tag == Tag.ExtraSamples)[Tag.ExtraSamples]?.Numbers ?? [];
        int colors = pixels.Interpretation switch
        {
            Interpretation.Cmyk => 4,
            Interpretation.Bw or Interpretation.Grey16 => 1,
            _ => pixels.Bands < 3 ? 1 : 3,
        };
        int alpha = Array.FindIndex(kinds, kind => kind is 1 or 2);
        int[] shown = [.. all.Where(band => band < colors || band == colors + alpha)];
        return (shown, [.. all.Except(shown)], shown.Length > colors);
    }

    public static VipsImage SetAside(Vips vips, PhotoFile file, VipsImage pixels, Dictionary<string, byte[]> metadata)
    {
        var (shown, extra, _) = Sort(file, pixels);
        VipsImage? infrared = null;
        if (extra.Length > 0)
        {
            VipsImage all = vips.Keep(pixels.CopyMemory());
            infrared = vips.Keep(all.ExtractBand(extra[0]));
            pixels = vips.Keep(vips.Keep(all.ExtractBand(0)).Bandjoin([.. shown.Skip(1).Select(band => vips.Keep(all.ExtractBand(band)))]));
        }
        else if (file.Format == PhotoFormat.Tiff && file.Frames is 2 or 3 && file.Orientation == 1)
        {
            infrared = vips.Keep(vips.Load("tiffload", file.Path, new() { ["page"] = file.Frames - 1 }, FailOn.Error).CopyMemory());
        }

        if (infrared is { Bands: 1, Format: BandFormat.Uchar or BandFormat.Ushort } && infrared.Width == pixels.Width
            && infrared.Height == pixels.Height && infrared.Avg() > DarkestInfrared * (1 << Vips.DepthOf(infrared)))
        {
            metadata[Image.InfraredKey] = vips.Samples(infrared);
        }

        return pixels;
    }
}
