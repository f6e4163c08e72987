using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// Finds the <see cref="Shadow"/>s of dust on a camera's sensor. Dark blobs are the peaks of a difference of Gaussians, octave by
/// octave (Lowe 2004). A cloud has blobs too, but among many others, so a blob counts by how far it stands out from those around it.
/// One lens casts all of a photo's shadows at one size, so a few clear ones vouch for the faint ones like them.
/// </summary>
internal static class SensorDust
{
    public const string Kind = "sensor dust";

    /// <summary>The search begins at this many pixels along the longer side, and ends when a radius is this share of it.</summary>
    private const int LargestSide = 3000;
    private const double WidestShare = 0.03;

    /// <summary>A blob is compared with those within so many pixels of its octave.</summary>
    private const int Neighbourhood = 20;

    /// <summary>A peak is worth fitting if it is this high, in calm surroundings that are no darker than this.</summary>
    private const float LeastPeak = 0.0015f, MostUnrest = 0.015f, Darkest = 0.12f;

    /// <summary>Anything smaller, deeper, sharper or more colourful is a thing in the picture.</summary>
    private const float LeastRadius = 3.5f, MostDepth = 0.35f, LeastSoftness = 0.4f, MostTint = 0.3f, MostFaintTint = 0.9f;

    /// <summary>
    /// The least isolation and clarity of a shadow that is sure, and of a faint one that others vouch for. In clean skies, blobs with
    /// an isolation over 4 had a clarity under 15, and none had one over 20.
    /// </summary>
    private static readonly (float Isolation, float Clarity) Sure = (5, 20), Faint = (3, 7);

    /// <summary>On a dirty sensor, a grey shadow of the right size may be less isolated if it is clearer.</summary>
    private static readonly (float Isolation, float Clarity) BesideCloud = (2.5f, 12);

    /// <summary>A closer look sees less cloud, so such a shadow is sought and fitted as if its radius were these shares of it.</summary>
    private const float CoreShare = 0.6f, WindowShare = 0.75f;

    /// <summary>A shadow so clear needs no company, and less isolation. Otherwise so many sure ones make a sensor dirty.</summary>
    private const float PlainClarity = 45, PlainIsolation = 4;
    private const int LeastSure = 3;

    /// <summary>Radii that differ by less than this factor are alike.</summary>
    private const double AlikeRatio = 1.25;

    /// <summary>The radii that an octave looks for, in its own pixels.</summary>
    private static readonly float[] Radii = [3.3f, 4.7f];

    /// <summary><paramref name="leniency"/> multiplies the evidence for each shadow.</summary>
    public static List<Find> Search(Image image, double leniency)
    {
        List<Spot> spots = [];
        void AddSpots(Image photo, IEnumerable<Blob> blobs, Func<Spot, float> evidence)
        {
            Spot[] fitted = Cores.Map([.. blobs], blob => new Spot(new Shadow(photo, blob.X, blob.Y, blob.Radius), blob.Isolation));
            foreach (Spot spot in fitted.Where(spot => spot.IsPlausible).OrderByDescending(spot => spot.Shadow.Clarity))
            {
                if (leniency * evidence(spot) >= 1 && !spots.Exists(spot.Overlaps))
                {
                    spots.Add(spot);
                }
            }
        }

        // Grain has thousands of faint blobs, which are worth fitting only on a dirty sensor.
        Blob[] all = [.. BlobsOfAnySize(image)];
        AddSpots(image, all.Where(blob => blob.Isolation >= PlainIsolation), spot => spot.Evidence);
        List<Spot> sure = [.. spots];
        bool isDirty = sure.Count >= LeastSure || sure.Exists(spot => leniency * spot.Shadow.Clarity >= PlainClarity);
        if (isDirty)
        {
            AddSpots(image, all, spot => sure.Exists(spot.IsLike) ? spot.Over(Faint) : 0);

            // A shadow hides the fainter ones beside it, and now their size is known.
            Image rest = Shadow.LiftAll(image, spots.Select(spot => spot.Shadow.Region(image.Frame)));
            float radius = sure.Select(spot => (float)spot.Shadow.Radius).Median();
            bool IsAkin(Spot spot) => spot.IsGrey && sure.Exists(spot.IsLike);
            AddSpots(rest, BlobsOfSize(rest, radius), spot => IsAkin(spot) ? spot.Over(Faint) : 0);
            var closer = BlobsOfSize(rest, CoreShare * radius).Select(blob => blob with { Radius = WindowShare * radius });
            AddSpots(rest, closer, spot => IsAkin(spot) ? spot.Over(BesideCloud) : 0);
        }

        return spots.ConvertAll(spot => new Find(spot.Shadow.Region(image.Frame), Kind, Confidence: 6 * spot.Over(Sure) - 2)
        {
            State = isDirty ? FindState.Taken : FindState.Doubtful,
        });
    }

    private static IEnumerable<Blob> BlobsOfAnySize(Image image)
    {
        Grid<float> logs = Logs(image, LargestSide);
        while (Math.Min(logs.Width, logs.Height) > 2 * Neighbourhood && Radii[0] < WidestShare * Math.Max(logs.Width, logs.Height))
        {
            foreach (Blob blob in Radii.SelectMany(radius => Peaks(logs, radius, image.Frame, Faint.Isolation)))
            {
                yield return blob;
            }

            logs = Resample.Resize(logs, logs.Width / 2, logs.Height / 2);
        }
    }

    private static List<Blob> BlobsOfSize(Image image, float radius)
    {
        Grid<float> logs = Logs(image, Math.Min(LargestSide, (int)(Math.Max(image.Width, image.Height) * Radii[^1] / radius)));
        return Peaks(logs, radius * logs.Width / image.Width, image.Frame, BesideCloud.Isolation);
    }

    private static Grid<float> Logs(Image image, int longestSide)
    {
        var (width, height) = Resample.Within(image.Frame, longestSide);
        return Colors.Luma(Resample.Resize(image, image.Frame, width, height)).Map(Shadow.Log);
    }

    [MethodImpl(Simd.Hot)]
    private static List<Blob> Peaks(Grid<float> logs, float radius, Rect frame, float leastIsolation)
    {
        // A disc answers most to blurs on either side of its radius over √2.
        Grid<float> darkness = Filters.Gaussian(logs, 0.87f * radius), squares = Filters.Gaussian(logs, 0.53f * radius);
        TensorPrimitives.Subtract(darkness.Values, squares.Values, darkness.Values);
        TensorPrimitives.Multiply(darkness.Values, darkness.Values, squares.Values);
        Grid<float> energy = Filters.Box(squares, Neighbourhood);
        var (peaks, darkest) = (new List<Blob>(), Shadow.Log(Darkest));
        var (zoomX, zoomY) = ((double)frame.Width / logs.Width, (double)frame.Height / logs.Height);
        for (int y = 1; y < logs.Height - 1; y++)
        {
            for (int x = 1; x < logs.Width - 1; x++)
            {
                var (peak, unrest) = (darkness[x, y], MathF.Sqrt(energy[x, y]));
                if (peak > leastIsolation * unrest && peak > LeastPeak && unrest < MostUnrest && logs[x, y] > darkest
                    && peak == darkness.Crop(new Rect(x, y, 1, 1).Grow(1)).Values.Max())
                {
                    peaks.Add(new Blob((x + 0.5) * zoomX, (y + 0.5) * zoomY, radius * zoomX, peak / unrest));
                }
            }
        }

        return peaks;
    }

    /// <summary><paramref name="Isolation"/> is its peak, over the root mean square of the neighbourhood.</summary>
    private sealed record Blob(double X, double Y, double Radius, float Isolation);

    private sealed record Spot(Shadow Shadow, float Isolation)
    {
        public bool IsPlausible => Shadow.IsResolved
            && Shadow is { Radius: >= LeastRadius, Depth: > 0 and < MostDepth, Softness: >= LeastSoftness, Tint: < MostFaintTint };

        public bool IsGrey => Shadow.Tint < MostTint;

        /// <summary>1 or more if it is sure on its own.</summary>
        public float Evidence => IsGrey ? Math.Max(Over(Sure), Shadow.Clarity / PlainClarity) : 0;

        public float Over((float Isolation, float Clarity) bar) => Math.Min(Isolation / bar.Isolation, Shadow.Clarity / bar.Clarity);

        public bool Overlaps(Spot other) =>
            Shadow.DistanceTo(other.Shadow.X, other.Shadow.Y) < Math.Max(Shadow.Radius, other.Shadow.Radius);

        public bool IsLike(Spot other) => Math.Abs(Math.Log(Shadow.Radius / other.Shadow.Radius)) < Math.Log(AlikeRatio);
    }
}
