namespace Completion.Files;

/// <summary>
/// Interpolates the unknown values of a plane smoothly: known ones are averaged down a pyramid, and the averages carried back up
/// into the holes (Gortler, Grzeszczuk, Szeliski and Cohen, "The Lumigraph", 1996).
/// </summary>
internal static class PullPush
{
    /// <summary>Replaces every NaN. If nothing is known, it is replaced by zero.</summary>
    public static void Fill(Grid<float> plane)
    {
        if (!plane.Values.Contains(float.NaN))
        {
            return;
        }

        if (plane.Values.Length == 1)
        {
            plane.Values[0] = 0;
            return;
        }

        var half = new Grid<float>((plane.Width + 1) / 2, (plane.Height + 1) / 2, (x, y) => MeanOfKnown(plane, 2 * x, 2 * y));
        Fill(half);
        Cores.Rows(plane.Height, plane.Width, y =>
        {
            // Bilinear: a fine pixel lies a quarter of a coarse one from the nearest centre.
            int near = y / 2, far = Math.Clamp(near + y % 2 * 2 - 1, 0, half.Height - 1);
            float Column(int x) => 0.75f * half[x, near] + 0.25f * half[x, far];
            for (int x = 0; x < plane.Width; x++)
            {
                if (float.IsNaN(plane[x, y]))
                {
                    plane[x, y] = 0.75f * Column(x / 2) + 0.25f * Column(Math.Clamp(x / 2 + x % 2 * 2 - 1, 0, half.Width - 1));
                }
            }
        });
    }

    private static float MeanOfKnown(Grid<float> plane, int left, int top)
    {
        float sum = 0, count = 0;
        for (int y = top; y < Math.Min(top + 2, plane.Height); y++)
        {
            for (int x = left; x < Math.Min(left + 2, plane.Width); x++)
            {
                (sum, count) = float.IsNaN(plane[x, y]) ? (sum, count) : (sum + plane[x, y], count + 1);
            }
        }

        return sum / count;
    }
}
