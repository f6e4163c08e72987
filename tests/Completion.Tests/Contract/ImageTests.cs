namespace Completion.Tests.Contract;

public class ImageTests
{
    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 16)]
    [InlineData(3, 16)]
    [InlineData(4, 8)]
    public void Every_sample_survives_the_trip_through_floats(int channels, int depth)
    {
        var samples = new byte[150 * 70 * channels * depth / 8];
        new Random(1).NextBytes(samples);

        // A wholly transparent pixel has no colour to keep.
        var photo = new Image(150, 70, channels, depth, samples.Select(sample => Math.Max(sample, (byte)1)).ToArray());

        Assert.Equal(photo.Samples(), Image.From(photo.Read(photo.Frame), depth).Samples());
    }

    [Fact]
    public void A_patch_changes_its_region_alone_and_leaves_earlier_versions_as_they_were()
    {
        Image first = Make.Photo(150, 140, 1);
        byte[] original = first.Samples();
        Mask left = Make.Boxes(150, 140, new Rect(10, 50, 70, 30)), right = Make.Boxes(150, 140, new Rect(60, 60, 90, 80));
        var black = new Raster(150, 140, 3);

        Image second = first.With(new Patch(first.Frame, black, left));
        Image third = second.With(new Patch(first.Frame, black, right));

        Assert.Equal(original, first.Samples());
        Assert.Equal(left, second.Changes());
        Assert.Equal(Make.Boxes(150, 140, left.Bounds, right.Bounds), third.Changes());
        Assert.Equal(original.Select((sample, i) => left[i / 3 % 150, i / 3 / 150] ? (byte)0 : sample), second.Samples());
    }

    [Fact]
    public void The_colour_of_a_transparent_pixel_cannot_be_read() =>
        Assert.Equal(
            [0, 0, 0, 0], new Image(1, 1, 4, 8, new byte[] { 255, 0, 255, 0 }).Read(new(0, 0, 1, 1)).Planes.Select(plane => plane[0, 0]));

    [Fact]
    public void Holes_part_a_mask_and_keep_near_marks_together()
    {
        Rect[] near = [new(5, 5, 10, 10), new(30, 12, 3, 3)], ring = [new(100, 0, 2, 150), new(100, 148, 150, 2)],
            inside = [new(200, 40, 9, 9)];

        Assert.Equal(
            [Make.Boxes(250, 150, near), Make.Boxes(250, 150, ring), Make.Boxes(250, 150, inside)],
            Holes.Split(Make.Boxes(250, 150, [.. near, .. ring, .. inside])));
    }
}
