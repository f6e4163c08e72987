namespace Completion.Files;

/// <summary>Reads photos by their content, upright. A faulty file is a <see cref="BadInputException"/>. Thread-safe.</summary>
internal static class PhotoReader
{
    public static bool HasPhotoExtension(string path) =>
        PhotoFormat.ByEnding(path) is not null || Array.Exists(PhotoFormat.OnlyRead, format => format.Names(path));

    /// <summary>
    /// The photo at its own depth, with all its metadata. If it <paramref name="staysJpeg"/> after a repair, a JPEG's coded data must
    /// be read through in any case, and then its pixels can wait until they are wanted.
    /// </summary>
    public static Image Read(PhotoSource source, Action<string> warn, bool staysJpeg = false) => PhotoFile.Open(source, (vips, file) =>
    {
        PhotoMetadata metadata = MetadataReader.Read(file);
        if (staysJpeg && file.Format == PhotoFormat.Jpeg && file is { Orientation: 1, Header.Bands: 1 or 3 }
            && (long)file.Header.Width * file.Header.Height >= JpegWindows.LeastPixels && JpegWindows.TryOpen(source.Bytes) is { } windows)
        {
            return new PhotoDecoder(vips, file, metadata, warn) { Windows = windows }.Decode(file.Header);
        }

        // A damaged later page does not stop the first, and its loss has been warned of.
        if (file.Tiff?.InfraredPage is { } page
            && Vips.Try(() => RawSamples.Of(vips, vips.Upright(file.Page(page), file.Orientation))) is { } plane)
        {
            TiffChannels.OfferAsInfrared(vips, plane, metadata);
        }

        return file.Format == PhotoFormat.Jpeg
            ? DecodeJpeg(vips, file, metadata, warn)
            : new PhotoDecoder(vips, file, metadata, warn).Decode(file.Pixels());
    });

    /// <summary>The photo with only its colours' metadata, shrunk if that saves time, but not below the given size.</summary>
    public static Image ReadReduced(string path, int minWidth, int minHeight) => ReadReduced(path, minWidth, minHeight, out _);

    /// <summary>Also gives the upright size before shrinking.</summary>
    public static Image ReadReduced(string path, int minWidth, int minHeight, out (int Width, int Height) fullSize)
    {
        (Image photo, fullSize) = PhotoFile.Open(path, (vips, file) =>
        {
            var size = file.UprightSize;
            int factor = Math.Min(size.Width / Math.Max(1, minWidth), size.Height / Math.Max(1, minHeight));
            return (new PhotoDecoder(vips, file, new(), _ => { }).Decode(file.Shrunk(factor)), size);
        });
        return photo;
    }

    /// <summary>Whether it may bring its own hole, as transparency or as pixels without data, from the header alone.</summary>
    public static bool MayHaveHole(string path) => PhotoFile.Open(path, (_, file) =>
        file.HasAlpha || file.Tiff is { DeclaresNoData: true } || file.Header.Format is BandFormat.Float or BandFormat.Double);

    /// <summary>The upright size, from the header alone.</summary>
    public static (int Width, int Height) ReadSize(PhotoSource source) => PhotoFile.Guard(source, format =>
        format == PhotoFormat.Bmp ? BmpCodec.ReadHeader(source).Size : PhotoFile.Open(source, (_, file) => file.UprightSize));

    /// <summary>When and where it was taken, from the header alone.</summary>
    public static Capture ReadCapture(PhotoSource source) => Capture.FromExif(PhotoFile.Guard(source, format =>
        format == PhotoFormat.Jpeg ? JpegMetadata.ReadExif(source)
        : format == PhotoFormat.Bmp ? null
        : PhotoFile.Open(source, (_, file) => MetadataReader.ReadAsStored(file).Exif)));

    /// <summary>
    /// To libjpeg, lost data is only a warning, and it makes up the rest of the picture. So are the harmless quirks of some
    /// cameras, so a file with a flaw is read as a viewer reads it, but not in silence.
    /// </summary>
    private static Image DecodeJpeg(Vips vips, PhotoFile file, PhotoMetadata metadata, Action<string> warn)
    {
        List<string> warnings = [];
        var decoder = new PhotoDecoder(vips, file, metadata, warnings.Add);
        if (Vips.Try(() => decoder.Decode(file.Flawless())) is not { } photo)
        {
            warnings.Clear();
            photo = decoder.Decode(file.Pixels());
            warnings.Add($"{file.Source.Name} has flaws that were passed over. If part of it is grey or shifted, copy it again.");
        }

        warnings.ForEach(warn);
        return photo;
    }
}
