using Completion.Files;

namespace Completion.Cli.Commands.Folders;

/// <summary>
/// How a folder's photos share the cores. Decoding, encoding and parts of most stages keep only one core busy, so several photos
/// are worked on at once, each in a lane with its share of the threads.
/// </summary>
internal sealed record Lanes(int Count, int ThreadsEach)
{
    /// <summary>Each lane holds a photo in memory, and more lanes gain little.</summary>
    private const int MostLanes = 4;

    /// <summary>Room for a 16-bit photo as it is decoded and encoded, and for the float planes of a hole that spans it.</summary>
    private const int BytesPerPixel = 100;

    public static Lanes For(IReadOnlyList<string> photos, int threads) =>
        For(photos.Count, threads, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (BytesPerPixel * LargestArea(photos)));

    public static Lanes For(int photos, int threads, long photosThatFit)
    {
        int most = (int)Math.Clamp(photosThatFit, 1, Math.Min(MostLanes, photos));
        int threadsEach = (threads + most - 1) / most;
        return new Lanes(threads / threadsEach, threadsEach);
    }

    /// <summary>Calls <paramref name="work"/> with 0 to count − 1, in order. Once one call throws, no other is begun.</summary>
    public void Run(int count, Action<int> work)
    {
        int last = -1;
        void RunLane()
        {
            try
            {
                for (int next; (next = Interlocked.Increment(ref last)) < count;)
                {
                    work(next);
                }
            }
            finally
            {
                Interlocked.Exchange(ref last, count);
            }
        }

        Task[] lanes = [.. Enumerable.Range(0, Count).Select(_ => Task.Factory.StartNew(RunLane, TaskCreationOptions.LongRunning))];
        Task.WhenAll(lanes).GetAwaiter().GetResult();
    }

    /// <summary>The pixels of the longest file, which stands for the largest photo.</summary>
    private static long LargestArea(IReadOnlyList<string> photos)
    {
        try
        {
            string longest = photos.MaxBy(photo => new FileInfo(photo) is { Exists: true } file ? file.Length : 0)!;
            var (width, height) = PhotoReader.ReadSize(longest);
            return Math.Max(1, (long)width * height);
        }
        catch (CompletionException)
        {
            // Its own run will say what is wrong with it.
            return 1;
        }
    }
}
