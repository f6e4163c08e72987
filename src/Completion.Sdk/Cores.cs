using System.Runtime.ExceptionServices;

namespace Completion.Sdk;

/// <summary>
/// The one way to use several cores. It obeys the run's thread limit and cancellation, and cuts work the same way for any
/// number of threads, so results do not depend on it. A loop inside another runs on its caller's thread.
/// </summary>
public static class Cores
{
    /// <summary>Fewer pixels than this are done sooner than another thread wakes.</summary>
    private const int PixelsPerBand = 16_384;

    private static readonly AsyncLocal<ParallelOptions?> Current = new();
    private static readonly ParallelOptions AllCores = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };

    [ThreadStatic]
    private static bool isInsideLoop;

    /// <summary>The run's thread limit, for a library that has threads of its own. Call such a library outside these loops.</summary>
    public static int Threads => (Current.Value ?? AllCores).MaxDegreeOfParallelism;

    /// <summary>Calls <paramref name="body"/> with 0 to count − 1, in no fixed order.</summary>
    public static void For(int count, Action<int> body)
    {
        ParallelOptions options = Current.Value ?? AllCores;
        int workers = isInsideLoop ? 1 : Math.Min(count, options.MaxDegreeOfParallelism);
        if (workers <= 1)
        {
            for (int i = 0; i < count; i++)
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, options, i =>
            {
                isInsideLoop = true;
                try
                {
                    body(i);
                }
                finally
                {
                    isInsideLoop = false;
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    /// <summary>Applies <paramref name="convert"/> to each item, and keeps their order.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> convert)
    {
        var results = new TResult[items.Count];
        For(items.Count, i => results[i] = convert(items[i]));
        return results;
    }

    /// <summary>Calls <paramref name="body"/>(top, bottom) for bands of rows, each large enough to be worth a thread.</summary>
    public static void Bands(int height, int width, Action<int, int> body)
    {
        int rows = Math.Max(1, PixelsPerBand / Math.Max(1, width));
        For((height + rows - 1) / rows, band => body(band * rows, Math.Min(height, (band + 1) * rows)));
    }

    /// <summary>Calls <paramref name="body"/> with each row's index.</summary>
    public static void Rows(int height, int width, Action<int> body) => Bands(height, width, (top, bottom) =>
    {
        for (int y = top; y < bottom; y++)
        {
            body(y);
        }
    });

    /// <summary>Adds up one term a row, in the rows' order.</summary>
    public static double Sum(int height, int width, Func<int, double> term)
    {
        var terms = new double[height];
        Rows(height, width, y => terms[y] = term(y));
        double sum = 0;
        foreach (double value in terms)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>For a long loop that stays on one thread: ends it if the run has been cancelled.</summary>
    public static void ThrowIfCancelled() => Current.Value?.CancellationToken.ThrowIfCancellationRequested();

    /// <summary>Runs <paramref name="work"/> with every loop inside it held to a thread limit and a cancellation.</summary>
    internal static T Limit<T>(int threads, Func<T> work, CancellationToken cancellation)
    {
        ParallelOptions? outer = Current.Value;
        Current.Value = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }
}
