using Completion.Files;
using Completion.Pipelines;
using ImageMagick;
using NetVips;
using static Completion.Tests.Files.Crafted;
using Image = Completion.Sdk.Image;
using SharpJpeg = SixLabors.ImageSharp.Formats.Jpeg;
using VipsImage = NetVips.Image;

namespace Completion.Tests.Files;

/// <summary>From JPEG to JPEG. The judge is libjpeg, through libvips.</summary>
public sealed class JpegBlockTests : FileTest
{
    private static readonly Image Photo = Make.Photo(131, 101, seed: 1);

    public static TheoryData<string> Kinds =>
    [
        "4:2:0", "4:4:4", "2x1", "1x2", "4x1", "2x1 progressive", "grey", "grey progressive", "progressive", "restarts",
        "progressive restarts", "optimised scans", "CMYK", "YCCK", "RGB", "coarse", "finest",
    ];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Only_the_blocks_of_a_repair_change_and_they_show_it(string kind)
    {
        // The second box ends in the blocks that overhang the corner.
        Rect[] boxes = [new(21, 13, 30, 27), new(110, 80, 21, 21)];
        byte[] original = Encoded(Photo, kind);
        Image photo = Read(Save("in.jpg", original)), repaired = boxes.Aggregate(photo, Tinted);

        string output = Write(repaired, "out.jpg");

        Image back = Read(output);
        AssertSameAwayFrom(boxes, photo, back, reach: kind == "4x1" ? 32 : 16);
        double tolerance = kind is "coarse" or "4x1" ? 0.15 : 0.02;
        Assert.All(boxes, box => Assert.InRange(MeanDifference(repaired.Crop(box.Grow(-6)), back.Crop(box.Grow(-6))), 0, tolerance));
        Assert.InRange(new FileInfo(output).Length, 0, 1.1 * original.Length);
        Assert.Empty(Notes.Concat(Warnings));
    }

    [Fact]
    public void Twenty_repairs_in_a_row_leave_the_rest_as_it_was()
    {
        string path = Save("photo.jpg", Encoded(Photo, "progressive"));
        Image first = Read(path);
        Rect[] boxes = [.. Enumerable.Range(0, 20).Select(i => new Rect(3 + 2 * i, 5 + i, 7, 7))];

        Array.ForEach(boxes, box => Write(Tinted(Read(path), box), "photo.jpg"));

        AssertSameAwayFrom(boxes, first, Read(path), reach: 16);
    }

    [Fact]
    public void A_repair_may_need_symbols_and_end_runs_that_the_file_never_used()
    {
        // The flat picture has more blocks than one end run can count, and tables with hardly a symbol.
        var noise = new byte[32 * 32];
        new Random(1).NextBytes(noise);
        var (box, flat) = (new Rect(1440, 1440, 32, 32), new Image(1480, 1480, 1, 8, new byte[1480 * 1480]));
        Image photo = Read(Save("in.jpg", Native(flat).JpegsaveBuffer(100, interlace: true)));
        Image repaired = photo.With(new Patch(box, new Image(32, 32, 1, 8, noise).Read(box with { X = 0, Y = 0 }), new(1480, 1480, [box])));

        Image back = Read(Write(repaired, "out.jpg"));

        Assert.InRange(MeanDifference(repaired.Crop(box), back.Crop(box)) * 255, 0, 0.5);
        AssertSameAwayFrom([box], photo, back, reach: 0);
    }

    [Fact]
    public void An_untouched_JPEG_is_its_own_file_unless_a_quality_is_asked_for()
    {
        byte[] original = [.. Encoded(Photo, "4:2:0"), .. Box("ftyp")];
        Image photo = Read(Save("in.jpg", original));

        Assert.Equal(original, File.ReadAllBytes(Write(photo, "out.jpg")));
        Assert.Empty(Warnings);
        Assert.NotEqual(original, File.ReadAllBytes(Write(photo, "anew.jpg", quality: 75)));
    }

    [Theory]
    [InlineData("4:2:0")]
    [InlineData("2x1 progressive")]
    public void Blocks_are_turned_upright(string kind)
    {
        foreach (int orientation in Enumerable.Range(2, 7))
        {
            Image photo = Read(Oriented(Encoded(Make.Photo(96, 64, seed: 1), kind), orientation));

            Image back = Read(Write(photo, "out.jpg"));

            // libjpeg rounds rows and columns differently.
            Assert.Equal((photo.Frame, 1), (back.Frame, back.Metadata.Orientation));
            Assert.All(photo.Samples().Zip(back.Samples()), pair => Assert.InRange(pair.First - pair.Second, -4, 4));
            Assert.Empty(Notes);
        }
    }

    [Theory]
    [InlineData(96, 61, 2, true)]
    [InlineData(96, 61, 8, true)]
    [InlineData(93, 61, 5, true)]
    [InlineData(93, 64, 6, true)]
    [InlineData(96, 61, 6, false)]
    [InlineData(88, 64, 3, false)]
    public void Only_a_side_that_is_mirrored_must_be_whole_blocks(int width, int height, int orientation, bool isKept)
    {
        Image photo = Read(Oriented(Encoded(Make.Photo(width, height, seed: 1), "4:2:0"), orientation));

        Assert.InRange(MeanDifference(photo, Read(Write(photo, "out.jpg"))), 0, isKept ? 0.002 : 0.01);
        Assert.Equal(isKept ? 0 : 1, Notes.Count(note => note.Contains("turned upright")));
    }

    [Fact]
    public void Margins_of_whole_blocks_keep_the_blocks_within_them()
    {
        Image photo = Read(Save("in.jpg", Encoded(Photo, "progressive restarts")));
        var inside = new Rect(2, 2, 120, 90);

        Image back = Read(Write(photo.Enlarge(32, 16, 21, 9), "out.jpg"));

        Assert.Equal(photo.Crop(inside).Samples(), back.Crop(inside.Shift(32, 16)).Samples());
        Assert.InRange(back.Crop(new Rect(0, 0, 24, back.Height)).Samples().Max(), 0, 3);
        Assert.Empty(Notes);
        Write(photo.Enlarge(5, 0, 0, 0), "out.jpg");
        Assert.Contains("margins", Assert.Single(Notes));
    }

    [Fact]
    public void A_flawed_JPEG_is_compressed_again_with_a_note()
    {
        byte[] file = Encoded(Photo, "4:2:0");
        Image photo = Tinted(Read(Save("in.jpg", [.. file[..^400], .. file[^2..]])), new Rect(0, 0, 9, 9));

        Assert.InRange(MeanDifference(photo, Read(Write(photo, "out.jpg"))), 0, 0.01);
        Assert.Contains("damaged", Assert.Single(Notes));
    }

    [Theory]
    [InlineData("restarts")]
    [InlineData("progressive")]
    [InlineData("progressive restarts")]
    public void A_mutated_file_is_refused_or_else_recoded_to_the_same_picture(string kind)
    {
        const int Trials = 1000, MostBytesAllocated = 4 << 20;
        var (random, photo, accepted) = (new Random(1), Make.Photo(24, 40, seed: 1), 0);
        Image touched = Touched(photo);
        byte[] sound = Encoded(photo, kind);
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] file = Mutated(sound, random);
            long before = GC.GetAllocatedBytesForCurrentThread();
            byte[]? recoded = Cores.Limit(threads: 1, () => TryRecode(file, trial % 2 == 0 ? photo : touched), default);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesAllocated);
            if (recoded is not null && Decoded(file) is { } expected)
            {
                // A touched row is decoded, and others are only handed on. Mutated, an MCU may be 32 pixels high.
                int skipped = trial % 2 * (expected.Length / photo.Height) * 34;
                Assert.Equal(expected[skipped..], Decoded(recoded)![skipped..]);
                accepted++;
            }
        }

        Assert.InRange(accepted, Trials / 50, Trials * 3 / 4);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_window_that_is_decoded_alone_has_the_samples_of_the_whole(string kind)
    {
        Image large = Make.Photo(1003, 901, seed: 2);
        byte[] file = Encoded(large, kind);
        byte[] whole = Decoded(file)!;
        foreach (Rect window in (Rect[])[new(0, 0, 5, 5), new(431, 377, 50, 60), new(990, 890, 13, 11), large.Frame])
        {
            JpegWindows windows = JpegWindows.TryOpen(file)!;
            var (samples, size) = (windows.Samples.Bytes, windows.Samples.PixelBytes);
            Array.Clear(samples);

            windows.Decode(window);

            // What is read ahead is trusted too, and the rest has not been paid for.
            Rect known = window.Grow(JpegWindows.ReadAhead).Intersect(large.Frame);
            byte[] expected = new byte[whole.Length];
            for (int y = known.Y; y < known.Bottom; y++)
            {
                Array.Copy(whole, (y * large.Width + known.X) * size, expected, (y * large.Width + known.X) * size, known.Width * size);
            }

            Assert.True(expected.AsSpan().SequenceEqual(samples), $"{window}");
        }
    }

    [Theory]
    [InlineData("restarts")]
    [InlineData("progressive")]
    public void A_mutated_file_whose_picture_has_a_flaw_is_never_decoded_by_windows(string kind)
    {
        var (random, sound, opened) = (new Random(2), Encoded(Make.Photo(24, 40, seed: 1), kind), 0);
        int dataStart = new JpegFile(sound).Segments.First(segment => segment.Marker == JpegMarker.StartOfScan).Position + 16;
        for (int trial = 0; trial < 1000; trial++)
        {
            byte[] file = [.. sound[..dataStart], .. Mutated(sound[dataStart..], random)];
            if (JpegWindows.TryOpen(file) is not null)
            {
                using var vips = new Vips();
                Assert.Equal(24 * 40 * 3, vips.Samples(vips.Load("jpegload", file, [], Enums.FailOn.Warning)).Length);
                opened++;
            }
        }

        Assert.InRange(opened, 5, 500);
    }

    [Theory]
    [InlineData("remove", "700,600,30,30")]
    [InlineData("restore", "100,100,3,60")]
    [InlineData("wider.yaml", "5,5,4,4")]
    public void A_large_JPEG_comes_out_the_same_whether_it_is_decoded_by_windows_or_whole(string pipeline, string box)
    {
        Save("in.jpg", Encoded(Make.Photo(1600, 1264, seed: 3), "progressive restarts"));
        Folder.Write("wider.yaml", "version: 1\nstages:\n  - use: harmonic\n  - use: extend\n    right: 16\n");
        string[] run = ["run", pipeline, "--image", "in.jpg", "--box", box, "--output"];

        Folder.Run([.. run, "windows.jpg"]).ShouldSucceed();
        Folder.Run([.. run, "whole.jpg", "--work", "work"]).ShouldSucceed();

        Assert.Equal(File.ReadAllBytes(Folder["whole.jpg"]), File.ReadAllBytes(Folder["windows.jpg"]));
    }

    [Fact]
    public void The_warm_up_recodes_a_sound_file() => Assert.Null(Record.Exception(JpegRecoder.WarmUp));

    [Fact]
    public void Huffman_codes_stay_within_sixteen_bits_and_are_never_all_ones()
    {
        // Fibonacci's numbers make the deepest tree.
        int[] frequencies = [1, 2, .. new int[254]];
        for (int i = 2; i < 40; i++)
        {
            frequencies[i] = frequencies[i - 1] + frequencies[i - 2];
        }

        var table = HuffmanTable.For(frequencies);

        Assert.All(table.Codes[..40].Index(), entry =>
        {
            var (symbol, (code, length)) = entry;
            Assert.InRange(length, 1, 16);
            Assert.NotEqual((1 << length) - 1, code);
            Assert.Equal(symbol, table.Decode((ulong)code << (64 - length)).Symbol);
        });
    }

    [Fact]
    public void The_command_and_the_library_write_the_same_file_and_give_the_reason_in_a_note()
    {
        Folder.Write("in/notes.txt", "");
        string kept = Save("in/kept.jpg", Encoded(Photo, "4:2:0"));
        File.Move(Oriented(Encoded(Photo, "4:2:0"), 6), Folder["in/turned.jpg"]);
        var box = new Rect(20, 20, 9, 9);

        Outcome outcome = Folder.Run("run", "harmonic", "--image", "in", "--box", "20,20,9,9", "--output", "out").ShouldSucceed();

        Image result = Pipeline.FromPreset("harmonic").WithInput("image", Photos.Load(kept)).WithInput("mask", Make.Boxes(131, 101, box))
            .Run(cancellation: TestContext.Current.CancellationToken).Read<Image>("image");
        Assert.Equal(Photos.ToBytes(result, "jpg"), File.ReadAllBytes(Folder["out/kept.jpg"]));
        AssertSameAwayFrom([box], Read(kept), Read(Folder["out/kept.jpg"]), reach: 16);
        Assert.Contains("turned.jpg is compressed again", outcome.Errors);
    }

    [Fact]
    public void A_lossy_WebP_that_grows_is_told_how_not_to()
    {
        Image photo = Read(Save("in.webp", Native(Photo).WebpsaveBuffer(75)));

        Write(photo, "asked.webp", quality: 75);
        Write(Read(Write(photo, "out.webp")), "again.webp");

        Assert.Contains("pass a quality", Assert.Single(Notes));
    }

    private static void AssertSameAwayFrom(Rect[] boxes, Image before, Image after, int reach)
    {
        Image changed = before.With(new Patch(after.Frame, after.Read(after.Frame), new Mask(after.Width, after.Height, [after.Frame])));
        Mask near = new(after.Width, after.Height, boxes.Select(box => box.Grow(reach)));
        Assert.Equal(changed.Changes().Count, changed.Changes().Intersect(near).Count);
    }

    /// <summary>A box in one colour, which presses can print too.</summary>
    private static Image Tinted(Image photo, Rect box)
    {
        float[] color = [0.7f, 0.5f, 0.3f];
        var planes = color.Take(photo.Channels).Select(level => new Grid<float>(box.Width, box.Height, (_, _) => level));
        return photo.With(new Patch(box, new Raster(planes), new Mask(photo.Width, photo.Height, [box])));
    }

    private static byte[] Encoded(Image photo, string kind)
    {
        bool isProgressive = kind.Contains("progressive") || kind == "optimised scans";
        using var file = new MemoryStream();
        if (kind == "RGB")
        {
            using var picture = SixLabors.ImageSharp.Image.Load(Native(photo).PngsaveBuffer());
            picture.Save(file, new SharpJpeg.JpegEncoder { ColorType = SharpJpeg.JpegColorType.Rgb });
            return file.ToArray();
        }

        if (kind is [_, 'x', ..] or "YCCK")
        {
            using var picture = new MagickImage((kind == "YCCK" ? Native(photo).IccTransform("cmyk") : Native(photo)).TiffsaveBuffer());
            picture.Strip();
            picture.Settings.SetDefine(MagickFormat.Jpeg, "sampling-factor", kind == "YCCK" ? "1x1" : kind[..3]);
            return picture.ToByteArray(isProgressive ? MagickFormat.Pjpeg : MagickFormat.Jpeg);
        }

        VipsImage pixels = kind.Contains("grey") ? Native(photo).Colourspace(Enums.Interpretation.Bw)
            : kind == "CMYK" ? Native(photo).IccTransform("cmyk")
            : Native(photo);
        return pixels.JpegsaveBuffer(
            kind switch { "coarse" => 5, "finest" => 100, _ => 85 },
            interlace: isProgressive,
            optimizeScans: kind == "optimised scans",
            restartInterval: kind.Contains("restarts") ? 2 : 0,
            subsampleMode: kind == "4:4:4" ? Enums.ForeignSubsample.Off : Enums.ForeignSubsample.Auto,
            keep: Enums.ForeignKeep.None);
    }

    /// <summary>A few bytes are changed, dropped or repeated.</summary>
    private static byte[] Mutated(byte[] file, Random random)
    {
        for (int left = random.Next(1, 3); left > 0; left--)
        {
            int at = random.Next(2, file.Length), end = Math.Min(file.Length, at + random.Next(1, 40));
            file = random.Next(5) switch
            {
                0 => [.. file[..at], .. file[end..]],
                1 => [.. file[..end], .. file[at..]],
                2 => [.. file[..at], (byte)random.Next(256), .. file[(at + 1)..]],
                _ => [.. file[..at], (byte)(file[at] ^ 1 << random.Next(8)), .. file[(at + 1)..]],
            };
        }

        return file;
    }

    private static byte[]? TryRecode(byte[] file, Image photo)
    {
        try
        {
            var move = FrameChange.MarginsOf(photo);
            return JpegRecoder.Recode(new JpegFile(file), move, photo, photo.Changes(), segment => segment.Marker == JpegMarker.App0).File;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static byte[]? Decoded(byte[] file) => Vips.Try(() =>
    {
        using var vips = new Vips();
        return vips.Samples(vips.Load("jpegload", file, [], Enums.FailOn.Error));
    });

    private string Oriented(byte[] jpeg, int orientation) =>
        Save("oriented.jpg", [.. jpeg[..2], .. ExifSegment(Shorts(Tag.Orientation, orientation)), .. jpeg[2..]]);
}
