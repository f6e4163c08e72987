using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>No two specks are alike, but lit windows, rivets and the bars of a code repeat. A find with twins is content.</summary>
internal static class Twins
{
    /// <summary>The longest side of such a find, the ground that is compared with it, and how far twins are sought. In pixels.</summary>
    private const int LongestSide = 24, Margin = 1, Reach = 48;

    /// <summary>A twin differs from the find by less than this share of its variance, once their mean tones are made equal.</summary>
    private const float Tolerance = 0.08f;

    /// <summary>So many twins speak against dust, by these log odds.</summary>
    private const int LeastTwins = 3;
    private const float Against = 6;

    [MethodImpl(Simd.Hot)]
    public static float Evidence(Blemish find, Image image)
    {
        if (Math.Max(find.Bounds.Width, find.Bounds.Height) > LongestSide)
        {
            return 0;
        }

        Rect window = find.Bounds.Grow(Reach).Intersect(image.Frame);
        Rect own = find.Bounds.Grow(Margin).Intersect(window).Shift(-window.X, -window.Y);
        Grid<float> luma = Colors.Luma(image.Read(window)), patch = luma.Crop(own);
        float mean = patch.Values.Average(), most = Tolerance * patch.Values.Sum(value => (value - mean) * (value - mean));
        List<Rect> alike = [own];
        for (int y = 0; y + own.Height <= luma.Height; y++)
        {
            for (int x = 0; x + own.Width <= luma.Width; x++)
            {
                if (Matches(patch, luma, x, y, most))
                {
                    Rect place = own with { X = x, Y = y };
                    if (alike.TrueForAll(other => other.Intersect(place.Grow(-Margin)).IsEmpty))
                    {
                        alike.Add(place);
                    }
                }
            }
        }

        return alike.Count > LeastTwins ? -Against : 0;
    }

    /// <summary>The variance of the difference only grows from row to row, so most places are ruled out early.</summary>
    [MethodImpl(Simd.Hot)]
    private static bool Matches(Grid<float> patch, Grid<float> luma, int left, int top, float most)
    {
        float sum = 0, squares = 0;
        for (int rows = 1; rows <= patch.Height; rows++)
        {
            // From the middle, where the find is.
            int y = (patch.Height / 2 + rows - 1) % patch.Height;
            ReadOnlySpan<float> ours = patch.Row(y), theirs = luma.Row(top + y)[left..];
            for (int x = 0; x < ours.Length; x++)
            {
                float difference = ours[x] - theirs[x];
                (sum, squares) = (sum + difference, squares + difference * difference);
            }

            if (squares - sum * sum / (rows * patch.Width) >= most)
            {
                return false;
            }
        }

        return true;
    }
}
