using System.IO.Compression;
using Completion.Pipelines;

namespace Completion.Tests.Files;

/// <summary>The library's photos and masks, without files.</summary>
public sealed class StreamTests : FileTest
{
    private static readonly Image Photo = Make.Photo(48, 32, seed: 1);

    [Theory]
    [MemberData(nameof(FormatTests.Endings), MemberType = typeof(FormatTests))]
    public void Bytes_and_streams_give_what_files_give(string ending)
    {
        string path = Write(Photo, "photo" + ending);
        using var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            Photos.Save(Photo, packing, ending[1..]);
        }

        packed.Position = 0;
        using var unseekable = new GZipStream(packed, CompressionMode.Decompress);

        Assert.Equal(File.ReadAllBytes(path), Photos.ToBytes(Photo, ending));
        Assert.Equal(Read(path).Samples(), Photos.Load(unseekable).Samples());
    }

    [Fact]
    public void Advice_fits_a_caller()
    {
        Mask most = Make.Boxes(48, 32, new Rect(0, 0, 40, 32));
        using var stream = new MemoryStream();
        Photos.SaveMask(most, stream);

        Assert.Contains("Position", Assert.Throws<BadInputException>(() => Photos.LoadMask(stream, Photo)).Message);
        Assert.Contains("Pass png", Assert.Throws<BadInputException>(() => Photos.ToBytes(Photo, "heic")).Message);
        Assert.Contains("holds text", Assert.Throws<BadInputException>(() => Photos.Load("Not found"u8.ToArray())).Message);
        Assert.Equal(most, Photos.LoadMask(stream.ToArray(), Photo, Warnings.Add));
        Assert.Contains("call Mask.Invert", Assert.Single(Warnings));
    }
}
