namespace Completion.Files;

/// <summary>
/// CMYK photos. Stages see them as sRGB, while the inks ride along in the metadata. The way back is not exact (many mixes give
/// one colour), so only pixels whose colour has changed take it.
/// </summary>
internal static class Inks
{
    /// <summary>libvips's own press profile, for files that bring none.</summary>
    private const string Fallback = "cmyk";

    public static Image ToPhoto(Vips vips, VipsImage cmyk, Dictionary<string, byte[]> metadata)
    {
        byte[] samples = metadata[Keys.Inks] = vips.Samples(cmyk);
        VipsImage inks = vips.Wrap(samples, cmyk.Width, cmyk.Height, cmyk.Bands, Vips.DepthOf(cmyk), isCmyk: true);
        return vips.ToPhoto(ToRgb(vips, inks, metadata.GetValueOrDefault(Keys.InkProfile)), metadata);
    }

    public static bool AreKept(Image photo) =>
        photo.Find(Keys.Inks)?.Length == photo.Frame.Area * (photo.Channels + 1) * photo.Depth / 8;

    public static VipsImage Restore(Vips vips, Image photo)
    {
        byte[]? profile = photo.Find(Keys.InkProfile);
        byte[] samples = photo.Metadata[Keys.Inks];
        VipsImage original = vips.Wrap(samples, photo.Width, photo.Height, photo.Channels + 1, photo.Depth, isCmyk: true);
        VipsImage now = vips.Wrap(photo);
        VipsImage before = ToRgb(vips, original, profile);
        VipsImage isUnchanged = vips.Keep(vips.Keep(now.Relational(before, OperationRelational.Equal)).BandAnd());
        VipsImage light = vips.With(vips.Keep(now.IccImport(PCS.Xyz, inputProfile: "srgb")), Keys.Profile, profile);
        VipsImage separated = vips.Keep(light.IccExport(PCS.Xyz, Intent.Relative, blackPointCompensation: true,
            outputProfile: profile is null ? Fallback : null, depth: photo.Depth));
        return vips.Keep(vips.Keep(isUnchanged.Ifthenelse(original, separated)).Copy(interpretation: Interpretation.Cmyk));
    }

    private static VipsImage ToRgb(Vips vips, VipsImage inks, byte[]? profile) =>
        vips.Keep(vips.With(inks, Keys.Profile, profile).IccTransform("srgb", intent: Intent.Relative,
            blackPointCompensation: true, embedded: true, inputProfile: Fallback, depth: Vips.DepthOf(inks)));
}
