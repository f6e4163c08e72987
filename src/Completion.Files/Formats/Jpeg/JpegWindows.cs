namespace Completion.Files;

/// <summary>
/// Decodes the parts of a large JPEG when they are first read, so that a small repair never pays for the rest. Each is cropped from
/// the file's blocks and handed to libjpeg, so the samples are those of a whole decode. Thread-safe.
/// </summary>
internal sealed class JpegWindows : IWindowDecoder
{
    /// <summary>A photo with fewer pixels is decoded whole about as fast.</summary>
    public const int LeastPixels = 2_000_000;

    /// <summary>So many pixels around a part are decoded with it, since the next read is likely to be near.</summary>
    public const int ReadAhead = 192;

    /// <summary>Past so many parts, or so large a share of the photo in them, it is sooner done to decode all.</summary>
    private const int MostParts = 4;
    private const double MostShare = 0.5;

    /// <summary>A part is decoded in bands of this many rows, side by side.</summary>
    private const int BandHeight = 384;

    private readonly byte[] file;
    private readonly Lock gate = new();

    /// <summary>It is replaced, never changed, so it can be read without the lock.</summary>
    private volatile List<Rect> decoded = [];

    private JpegWindows(byte[] file, JpegTranscript transcript)
    {
        (this.file, Transcript) = (file, transcript);
        var (width, height, bands) = (transcript.Frame.Width, transcript.Frame.Height, transcript.Frame.Components.Length);
        Samples = new(GC.AllocateUninitializedArray<byte>(width * height * bands), width, height, bands, BandFormat.Uchar);
    }

    public JpegTranscript Transcript { get; }

    /// <summary>Of these, only what has been asked of <see cref="Decode"/> is valid.</summary>
    public RawSamples Samples { get; }

    private Rect Frame => new(0, 0, Samples.Width, Samples.Height);

    /// <summary>Null unless the file is so sound that no part can turn out to be damaged later.</summary>
    public static JpegWindows? TryOpen(byte[] file)
    {
        try
        {
            var transcript = new JpegTranscript(new JpegFile(file));
            return transcript is { IsFlawless: true, Frame.BlocksInMcu: <= JpegScan.MostBlocksInMcu } ? new(file, transcript) : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public void Decode(Rect window)
    {
        if (Has(window))
        {
            return;
        }

        lock (gate)
        {
            if (!Has(window))
            {
                Rect wanted = window.Grow(ReadAhead).Intersect(Frame);
                bool isWhole = decoded.Count == MostParts || decoded.Sum(part => part.Area) + wanted.Area > MostShare * Frame.Area;
                decoded = isWhole ? [DecodeAll()] : [.. decoded, DecodePart(wanted)];
            }
        }
    }

    private static VipsImage Load(Vips vips, byte[] jpeg) => vips.Load(PhotoFormat.Jpeg.Loader!, jpeg, [], FailOn.Error);

    private bool Has(Rect window) => window.IsEmpty || decoded.Exists(part => part.Contains(window));

    /// <summary>libjpeg refuses a few odd Huffman tables that the transcript reads.</summary>
    private Rect DecodeAll() => Vips.Try<Rect?>(() =>
    {
        using var vips = new Vips();
        Load(vips, file).Write(Samples.Wrap(vips));
        return Frame;
    }) ?? DecodePart(Frame);

    private Rect DecodePart(Rect part)
    {
        Rect[] bands = [.. Tiles.Over(part, part.Width, BandHeight)];
        Cores.For(bands.Length, i => DecodeBand(bands[i]));
        return part;
    }

    private void DecodeBand(Rect band)
    {
        // Chroma is interpolated between neighbouring MCUs, so one more is needed on each side.
        JpegFrame frame = Transcript.Frame;
        Rect mcus = frame.McusOver(band).Grow(1).Intersect(frame.McusOver(Frame)), area = frame.AreaOf(mcus);
        using var vips = new Vips();
        byte[] crop = vips.Samples(Load(vips, Transcript.Crop(mcus)));
        for (int y = band.Y, size = Samples.PixelBytes; y < band.Bottom; y++)
        {
            crop.AsSpan(((y - area.Y) * area.Width + band.X - area.X) * size, band.Width * size)
                .CopyTo(Samples.Bytes.AsSpan((y * Samples.Width + band.X) * size));
        }
    }
}
