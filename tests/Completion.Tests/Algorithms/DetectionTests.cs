using System.Runtime.InteropServices;
using Completion.Algorithms.Finders.Dust;
using Completion.Algorithms.Finders.Networks;
using Completion.Pipelines;

namespace Completion.Tests.Algorithms;

[Trait("Category", "Kernel")]
public class DetectionTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(3, 2)]
    [InlineData(4, 2)]
    public void A_convolution_equals_its_sum_written_out(int side, int stride)
    {
        const int width = 22, height = 6, inputs = 5, outputs = 32;
        float[] weights = Make.Noise(side * side * inputs, outputs, 1).Map(value => value - 0.5f).Values;
        float[] biases = Make.Noise(outputs, 1, 2).Values;
        Grid<float> values = Make.Noise(width * inputs, height, 3);
        FeatureMap source = new(width, height, inputs), result = new(width / stride, height / stride, outputs);
        for (int y = 0; y < height; y++)
        {
            values.Row(y).CopyTo(source.From(0, y));
        }

        new Convolution(Source: 0, inputs, side, stride, Rectifies: true, biases, weights).Apply([source], result);

        float Input(int x, int y, int c) => new Rect(0, 0, width, height).Contains(x, y) ? values[x * inputs + c, y] : 0;
        double Expected(int x, int y, int output) => Math.Max(0, biases[output] + Enumerable.Range(0, side * side * inputs).Sum(i =>
            weights[i * outputs + output]
            * Input(stride * x + i / inputs % side - (side - 1) / 2, stride * y + i / inputs / side - (side - 1) / 2, i % inputs)));
        Assert.All(Enumerable.Range(0, result.Width * result.Height * outputs), i =>
        {
            var (output, x, y) = (i % outputs, i / outputs % result.Width, i / outputs / result.Width);
            Assert.Equal(Expected(x, y, output), result.From(x, y)[output], 1e-4);
        });
    }

    [Fact]
    public void The_shipped_network_gives_what_PyTorch_gave_when_it_was_trained()
    {
        const string proof = "tests/Completion.Tests/Data/network/";
        Image input = Photos.Load(Repository.File(proof + "input.png"));
        Half[] expected = MemoryMarshal.Cast<byte, Half>(File.ReadAllBytes(Repository.File(proof + "output.f16"))).ToArray();

        Raster answers = new DamageNetwork(input.Width, input.Height).Run(input.Read(input.Frame));
        float[] logOdds = [.. answers[0].Values, .. answers[1].Values];

        // The file's weights and the stored answers are rounded to half precision, and our Gaussian is cut off sooner than OpenCV's.
        Assert.Equal(expected.Length, logOdds.Length);
        Assert.InRange(logOdds.Zip(expected, (ours, theirs) => Math.Abs(ours - (float)theirs)).Max(), 0, 0.15);
        Assert.Contains(expected, value => (float)value > 0);
    }

    [Fact]
    public void Pixels_that_touch_at_a_corner_are_one_find_and_a_region_cuts_it()
    {
        List<Blemish> Finds(Mask? region)
        {
            var logOdds = new LogOdds(new Rect(10, 10, 20, 20));
            foreach (var (x, y) in new[] { (12, 12), (13, 13), (14, 14), (29, 10) })
            {
                logOdds.Write(x, y, [x == 29 ? 2 : 5]);
            }

            return logOdds.TakeFinds(region);
        }

        Assert.Equal([(new Rect(29, 10, 1, 1), 2f), (new Rect(12, 12, 3, 3), 5f)],
            Finds(null).Select(find => (find.Bounds, find.Confidence)));
        Assert.Equal(new Rect(12, 12, 2, 2), Assert.Single(Finds(Make.Boxes(40, 40, new Rect(0, 0, 14, 40)))).Bounds);
    }

    [Fact]
    public void A_find_is_as_wide_as_the_largest_disc_in_it()
    {
        static Blemish Where(Func<int, int, bool> isInside) =>
            new([.. Enumerable.Range(0, 200 * 200).Select(i => (X: i % 200, Y: i / 200)).Where(p => isInside(p.X, p.Y))], 0);
        Blemish disc = Where((x, y) => double.Hypot(x - 50, y - 50) <= 10), hair = Where((x, y) => Math.Abs(x - y) < 4);

        Assert.Equal([true, false, true, false], [disc.IsWiderThan(18), disc.IsWiderThan(22), hair.IsWiderThan(3), hair.IsWiderThan(8)]);
    }

    [Theory]
    [InlineData(0, 0, 0, 0)]
    [InlineData(3, 0, 0, 0)]
    [InlineData(20, 0, 30, 0)]
    [InlineData(4, 40, 0, 50)]
    [InlineData(20, 20, 30, 30)]
    public void Likely_finds_are_taken_only_where_many_of_their_polarity_are_sure(int sureLight, int sureDark, int light, int dark)
    {
        var (rulings, unease) = new Triage().Judge(Dots(sureLight, likely: 10), Dots(sureDark, likely: 10), new Rect(0, 0, 100, 100));

        int Taken(string kind) => rulings.Count(ruling => ruling.IsTaken && ruling.Kind == kind);
        Assert.Equal((light, dark), (Taken("light"), Taken("dark")));
        Assert.Equal(light + dark == 0 ? Unease.LooksLikeContent : Unease.None, unease);
    }

    [Theory]
    [InlineData(20, 10, true)]
    [InlineData(20, 60, false)]
    [InlineData(2, 10, false)]
    public void An_unlikely_crumb_is_taken_only_beside_a_sure_find_in_a_dusty_photo(int sure, int distance, bool isTaken)
    {
        var crumb = new Blemish([(0, distance)], -0.5f);

        var (rulings, _) = new Triage().Judge([.. Dots(sure, likely: 0), crumb], [], new Rect(0, 0, 100, 100));

        Assert.Equal(isTaken, rulings.Exists(ruling => ruling.Blemish == crumb && ruling.IsTaken));
    }

    [Fact]
    public void Where_the_finds_cover_much_of_the_photo_the_least_likely_are_left()
    {
        var (rulings, unease) = new Triage().Judge(Dots(sure: 20, likely: 10), [], new Rect(0, 0, 30, 10));

        Assert.Equal((20, Unease.CoversMuch), (rulings.Count(ruling => ruling.IsTaken), unease));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1)]
    public void A_white_veil_counts_for_dust_and_a_yellow_petal_against_it_but_grey_says_nothing(int channels)
    {
        // Squares of 5 pixels on green: six sure veils, six unlikely petals, and then one of each that the network cannot tell.
        float[] ground = [0.1f, 0.4f, 0.2f], petal = [0.9f, 0.8f, 0.2f];
        static bool IsVeil(int square) => square is < 6 or 12;
        float Value(int x, int y, int c) => x % 15 / 5 != 1 || y / 5 != 1 ? ground[c] : IsVeil(x / 15) ? (ground[c] + 1) / 2 : petal[c];
        var pixels = new Raster(Enumerable.Range(0, 3).Select(c => new Grid<float>(210, 15, (x, y) => Value(x, y, c % channels))));
        List<Blemish> finds = [.. Enumerable.Range(0, 14).Select(square => new Blemish(
            [.. Enumerable.Range(0, 25).Select(i => (15 * square + 5 + i % 5, 5 + i / 5))], square < 6 ? 4 : square < 12 ? -0.5f : 1))];

        float[] evidence = DustColor.Evidence(finds, Image.From(pixels, 16), isDark: false);

        Assert.Equal(channels == 3 ? [1, -1] : [0, 0], evidence[12..].Select(odds => Math.Sign(MathF.Round(odds))));
    }

    private static List<Blemish> Dots(int sure, int likely) =>
        [.. Enumerable.Range(0, sure + likely).Select(i => new Blemish([(i, 0)], i < sure ? 5 : 0.9f))];
}
