namespace Completion.Files;

/// <summary>Turns stored pixels into a photo as stages see it: upright, grey or RGB, 8 or 16 bits. The rest goes to the metadata.</summary>
internal sealed class PhotoDecoder(Vips vips, PhotoFile file, PhotoMetadata metadata, Action<string> warn)
{
    /// <summary>If given, it stands for the stored pixels, which are then not computed.</summary>
    public JpegWindows? Windows { get; init; }

    public Image Decode(VipsImage stored)
    {
        if (file.Frames > 1 || stored.Number(VipsFields.Pages) > 1)
        {
            // ImageMagick is asked for two at most.
            string count = file.NeedsMagick ? "several" : $"{file.Frames}";
            GiveUp("other frames or pages", $"holds {count} frames or pages. Only the first is worked on and written.");
        }

        VipsImage pixels = vips.Upright(stored, file.Orientation);
        if (file.Tiff is { } tiff)
        {
            TiffMetadata.ReadSampleKind(tiff.First, metadata);
            pixels = new TiffChannels(tiff.First, stored).SetExtrasAside(vips, pixels, metadata);
        }

        if (pixels.Bands > 1 || metadata.Tiff?.ExtraChannels is not null)
        {
            metadata.OneBit = null;
        }

        if (file.NeedsMagick && file.Header.Number(MagickCodec.DepthField) is > 8 and int depth)
        {
            GiveUp($"{depth}-bit depth", $"holds {depth} bits a sample, of which 8 are read. To keep all, export it as a 16-bit TIFF.");
        }

        // ImageMagick reads some profiles only along with the pixels.
        byte[]? profile = stored.Blob(VipsFields.Profile);
        if (pixels.Interpretation is Interpretation.Lab or Interpretation.Labs or Interpretation.Xyz)
        {
            GiveUp("Lab or XYZ colours", "holds Lab or XYZ colours, which are converted to sRGB.");
            pixels = pixels.Interpretation == Interpretation.Xyz ? pixels : LabColors.ToXyz(vips, pixels, file.Tiff?.White);
            (pixels, profile) = (vips.Keep(pixels.Colourspace(Interpretation.Rgb16)), null);
        }

        return pixels.Interpretation == Interpretation.Cmyk ? FromInks(pixels, profile) : FromGreyOrRgb(pixels, profile);
    }

    private Image FromInks(VipsImage pixels, byte[]? profile)
    {
        if (pixels.Format is not (BandFormat.Uchar or BandFormat.Ushort))
        {
            throw new InvalidDataException("its inks have neither 8 nor 16 bits");
        }

        metadata.Inks = new(RawSamples.Of(vips, pixels), IfFit(profile, pixels));
        return vips.ToPhoto(metadata.Inks.ToRgb(vips), metadata);
    }

    private Image FromGreyOrRgb(VipsImage pixels, byte[]? profile)
    {
        if (pixels.Format is BandFormat.Complex or BandFormat.Dpcomplex)
        {
            throw new InvalidDataException("its samples are complex numbers");
        }

        // libjxl hands over a named colour space as a profile that also holds the name.
        Cicp? hdr = file.NeedsMagick && Cicp.In(profile) is { IsHdr: true, IsKnown: true } named ? named : null;
        metadata.Profile = hdr is null && IfFit(profile, pixels) is { } fit ? new(fit) : null;
        RawSamples samples = Windows?.Samples ?? RawSamples.Of(vips, pixels);
        if (pixels.Format is not (BandFormat.Uchar or BandFormat.Ushort))
        {
            return Measurements.ToPhoto(samples, metadata);
        }

        samples = metadata.Profile is null ? ImplyProfile(samples, hdr ?? file.Heif?.Cicp ?? file.Png?.Cicp) : samples;
        return new Image(samples.Width, samples.Height, samples.Bands, Vips.DepthOf(pixels), samples.Bytes)
        {
            Decoder = Windows,
            Attachments = metadata,
            Gaps = metadata.Tiff?.NoData is null ? null : Measurements.FindGaps(samples, metadata),
        };
    }

    /// <summary>Makes a profile of whatever else the file says of its colours. HDR, which only a PNG can take back, becomes sRGB.</summary>
    private RawSamples ImplyProfile(RawSamples samples, Cicp? codes)
    {
        var (isGrey, depth) = (samples.Bands < 3, 8 * Vips.BytesOf(samples.Format));
        if (codes is { IsKnown: false })
        {
            GiveUp("colour space", "is in a colour space that is not known, and is taken to be sRGB. If it looks wrong, convert it first.");
        }

        double peak = codes?.IsHdr == true ? vips.Keep(samples.Wrap(vips).ExtractBand(0, isGrey ? 1 : 3)).Max() / ((1 << depth) - 1) : 1;
        byte[]? profile = codes is { } named
            ? named.ToProfile(isGrey, peak)
            : file.Png?.ImpliedProfile(isGrey) ?? file.Tiff?.ImpliedProfile(isGrey) ?? CamerasProfile(isGrey);
        if (codes?.IsHdr == true && file.Png is null)
        {
            GiveUp("HDR colours", "is an HDR picture (PQ or HLG). It is converted to sRGB, with its highlights compressed.");
            VipsImage signal = vips.Wrap(samples.Bytes, samples.Width, samples.Height, samples.Bands, depth);
            return RawSamples.Of(vips, ColorProfiles.ToSrgb(vips, signal, profile));
        }

        metadata.Profile = profile is null ? null : new(profile, IsImplied: true, IsHdr: codes?.IsHdr == true);
        return samples;
    }

    /// <summary>A camera that is set to Adobe RGB embeds no profile, and says so only by an index in its EXIF data (DCF 2.0).</summary>
    private byte[]? CamerasProfile(bool isGrey) =>
        !isGrey && file.Header.Text("exif-ifd4-InteroperabilityIndex")?.StartsWith("R03", StringComparison.Ordinal) == true
            ? IccProfile.ForGamma(Primaries.AdobeRgb, 2.2, isGrey)
            : null;

    private byte[]? IfFit(byte[]? profile, VipsImage pixels)
    {
        bool isCmyk = pixels.Interpretation == Interpretation.Cmyk;
        byte[]? fit = ColorProfiles.IfItDescribes(profile, pixels.Bands, isCmyk);
        fit = isCmyk && fit is not null && !Inks.CanSeparate(vips, fit) ? null : fit;
        if (profile is not null && fit is null)
        {
            warn($"{file.Source.Name} has a colour profile that is damaged or meant for other channels. It is set aside.");
        }

        return fit;
    }

    private void GiveUp(string name, string warning)
    {
        metadata.GivenUp = [.. metadata.GivenUp.Union([name])];
        warn($"{file.Source.Name} {warning}");
    }
}
