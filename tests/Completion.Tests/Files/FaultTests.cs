using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Completion.Files;
using Image = Completion.Sdk.Image;

namespace Completion.Tests.Files;

public sealed class FaultTests : FileTest
{
    private static readonly Image Photo = Make.Photo(96, 64, seed: 1);

    /// <summary>A small file whose header claims 20,000 × 20,000 pixels.</summary>
    internal static byte[] Enlarged(byte[] file)
    {
        switch (file[1])
        {
            case (byte)'P':
                BinaryPrimitives.WriteInt64BigEndian(file.AsSpan(16), 20_000L << 32 | 20_000);
                BinaryPrimitives.WriteUInt32BigEndian(file.AsSpan(29), Crc32.HashToUInt32(file.AsSpan(12..29)));
                break;
            case (byte)'M':
                BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(18), 20_000L << 32 | 20_000);
                break;
            default:
                int frame = file.AsSpan().IndexOf([(byte)0xFF, (byte)0xC0]);
                BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(frame + 5), 20_000 << 16 | 20_000);
                break;
        }

        return file;
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("<html>Not found</html>", "holds text")]
    [InlineData("BMW service notes, 2019", "holds text")]
    [InlineData("\u0001\u0002\u0003", "not a photo")]
    [InlineData("\0\0\0\u0018ftypheic\0\0\0\0mif1heic", "The HEIC file")]
    [InlineData("\0\0\0\u0018ftypcrx \0\0\0\u0001crx isom", "camera raw file (CR3)")]
    [InlineData("II*\0\u0010\0\0\0CR\u0002\0", "camera raw file (CR2)")]
    [InlineData("II*\0\u0008\0\0\0\u0001\0\u0012Æ\u0001\0\u0004\0\0\0\u0001\u0004\0\0\0\0\0\0", "camera raw file (DNG)")]
    [InlineData("FUJIFILMCCD-RAW ", "16-bit TIFF")]
    public void What_is_no_photo_of_ours_is_named(string content, string expected) =>
        AssertRefused(Save("photo.jpg", Encoding.Latin1.GetBytes(content)), expected);

    [Fact]
    public void A_missing_file_or_a_folder_is_named()
    {
        AssertRefused(Folder["none.jpg"], "does not exist");
        AssertRefused(Folder["no/such/folder.jpg"], "does not exist");
        AssertRefused(Folder.Root, "is a folder");
    }

    [Theory]
    [MemberData(nameof(FormatTests.Endings), MemberType = typeof(FormatTests))]
    public void A_file_cut_short_is_refused(string ending)
    {
        byte[] whole = File.ReadAllBytes(Write(Photo, "whole" + ending));

        foreach (int length in (int[])[30, whole.Length / 2, whole.Length * 9 / 10])
        {
            AssertRefused(Save("cut" + ending, whole[..length]), "cut short");
        }
    }

    [Theory]
    [InlineData(96, 64)]
    [InlineData(1200, 900)]
    public void A_JPEG_that_has_lost_data_but_still_ends_properly_is_read_with_a_warning(int width, int height)
    {
        byte[] whole = File.ReadAllBytes(Write(Make.Photo(width, height, seed: 1), "whole.jpg"));

        Image photo = Read(Save("half.jpg", [.. whole[..(whole.Length / 2)], .. whole[^2..]]));

        Assert.Equal((width, height), (photo.Width, photo.Height));
        Assert.Contains("half.jpg has flaws", Assert.Single(Warnings));
    }

    [Theory]
    [MemberData(nameof(FormatTests.Endings), MemberType = typeof(FormatTests))]
    public void A_damaged_header_gives_a_photo_or_bad_input(string ending)
    {
        byte[] whole = File.ReadAllBytes(Write(Photo, "whole" + ending));
        var random = new Random(1);

        for (int trial = 0; trial < 40; trial++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(60)] = (byte)random.Next(256);
            Exception? error = Record.Exception(() => Read(Save("damaged", damaged)));
            Assert.True(error is null or BadInputException, error?.ToString());
        }
    }

    [Theory]
    [InlineData(".png")]
    [InlineData(".jpg")]
    [InlineData(".bmp")]
    public void Too_many_pixels_are_refused_from_the_header(string ending) =>
        AssertRefused(Save("huge", Enlarged(File.ReadAllBytes(Write(Photo, "small" + ending)))),
            "20000×20000 pixels, past the limit of 250");

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        string path = Folder.Write("out.png", "earlier");

        var error = Assert.Throws<CompletionException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("No space left on device");
        }));

        Assert.StartsWith($"Cannot write {path}: No space left", error.Message);
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Root))));
    }

    [Fact]
    public void A_replaced_file_stays_private()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no file modes.");
            return;
        }

        File.SetUnixFileMode(Folder.Write("out.png", "earlier"), UnixFileMode.UserRead | UnixFileMode.UserWrite);

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Write(Photo, "out.png")));
    }

    [Fact]
    public void An_unwritable_output_is_found_by_asking_and_asking_leaves_only_the_folder()
    {
        Folder.Write("folder.png/file", "");

        Assert.Throws<BadInputException>(() => PhotoWriter.CheckWritable(Folder["out.xyz"]));
        Assert.Throws<CompletionException>(() => PhotoWriter.CheckWritable(Folder["folder.png"]));
        Assert.Throws<CompletionException>(() => PhotoWriter.CheckWritable(Folder["folder.png/file/out.png"]));
        Assert.Throws<CompletionException>(() => PhotoWriter.CheckWritable(Folder[new string('n', 300) + ".png"]));
        PhotoWriter.CheckWritable(Folder["new/out.PNG"]);
        Assert.Empty(Directory.GetFileSystemEntries(Folder["new"]));
    }

    private void AssertRefused(string path, string expected)
    {
        string message = Assert.Throws<BadInputException>(() => Read(path)).Message;

        Assert.Contains(path, message);
        Assert.Contains(expected, message);
    }
}
