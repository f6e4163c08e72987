using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Segmentation;

/// <summary>Steps a level set until it rests.</summary>
internal static class Evolution
{
    /// <summary>
    /// Stops when the largest change of φ, a step, is under the tolerance. A reset undoes the steepening since the last one, so
    /// with resets the change is taken from one reset to the next. Tells <paramref name="observe"/> of each step from 0.
    /// </summary>
    public static (int Steps, bool IsConverged) Run(ChanVese contour, int iterations, double tolerance, int resetEvery, Action<int> observe)
    {
        Grid<float>? previous = resetEvery > 0 && tolerance > 0 ? contour.LevelSet : null;
        observe(0);
        for (int step = 1; step <= iterations; step++)
        {
            double change = contour.Advance();
            if (resetEvery > 0 && step % resetEvery == 0)
            {
                Grid<float> reset = LevelSets.SignedDistance(contour.LevelSet);
                contour.LevelSet = reset;
                (change, previous) = previous is null ? (change, null) : (LargestDifference(reset, previous) / resetEvery, reset);
            }

            observe(step);
            if (change < tolerance && (resetEvery == 0 || step % resetEvery == 0))
            {
                return (step, true);
            }
        }

        return (iterations, false);
    }

    [MethodImpl(Simd.Hot)]
    private static double LargestDifference(Grid<float> a, Grid<float> b)
    {
        float largest = 0;
        for (int i = 0; i < a.Values.Length; i++)
        {
            largest = float.MaxNative(largest, Math.Abs(a.Values[i] - b.Values[i]));
        }

        return largest;
    }
}
