namespace Completion.Files;

/// <summary>Writes a photo that came from a JPEG with that file's own blocks and tables.</summary>
internal static class JpegOriginal
{
    /// <summary>The whole file. Null if the photo was no JPEG, or if its blocks cannot be kept, and then the reason is told.</summary>
    public static byte[]? KeepBlocks(Vips vips, Image photo, Action<string> refused)
    {
        if (photo.Metadata is not { Jpeg: { } jpeg } metadata)
        {
            return null;
        }

        // A profile that was only implied is implied still.
        bool hasProfile = metadata is { Profile.IsImplied: false } or { Inks.Profile: not null };
        bool IsKept(JpegSegment segment) => hasProfile && segment.Is(JpegMarker.App2, JpegMetadata.ProfileLabel);
        try
        {
            Image pixels = metadata.Inks is { } inks ? vips.ToPhoto(inks.Restore(vips, photo)) : photo;
            var move = FrameChange.MarginsOf(photo) with { Orientation = metadata.Orientation };
            JpegTranscript? transcript = (photo.Decoder as JpegWindows)?.Transcript;
            var (picture, allowsJfif) = JpegRecoder.Recode(new JpegFile(jpeg.File), move, pixels, photo.NewPixels(), IsKept, transcript);
            return JpegMetadata.Add(picture, metadata, allowsJfif);
        }
        catch (InvalidDataException reason)
        {
            refused(reason.Message);
            return null;
        }
    }
}
