using System.Collections.Concurrent;
using System.Threading.Channels;
using Completion.Engine.Planning;
using Microsoft.AspNetCore.Http;

namespace Completion.Studio.Work;

/// <summary>Runs take turns in one work folder, so that each finds the cache of those before it.</summary>
internal sealed class Runs(string workFolder) : IDisposable
{
    private readonly Lock turn = new();
    private readonly CancellationTokenSource closing = new();
    private readonly ConcurrentQueue<Run> finished = [];
    private readonly ConcurrentDictionary<Run, bool> queued = [];

    /// <summary>The latest that failed or was cancelled. It is kept apart, so that failures never push a result out.</summary>
    private volatile Run? unfinished;

    /// <summary>Queues a run, and returns its events as they come.</summary>
    public ChannelReader<object> Start(Plan plan, CancellationToken cancellation)
    {
        var run = new Run(plan with { Document = plan.Document with { Work = workFolder } });
        lock (queued)
        {
            if (queued.Count >= Limits.QueuedRuns)
            {
                throw new RefusedException(
                    StatusCodes.Status429TooManyRequests,
                    $"{Limits.QueuedRuns} runs are under way, the limit. Wait for one, or cancel it.");
            }

            queued[run] = true;
        }

        new Thread(() => Execute(run, cancellation)) { IsBackground = true }.Start();
        return run.Events;
    }

    public object ResultOf(string id) => finished.FirstOrDefault(run => run.Id == id)?.Result ?? throw Forgotten();

    public byte[] Picture(string name) => queued.Keys.Concat(finished).Append(unfinished)
        .Select(run => run?.Pictures.GetValueOrDefault(name)).FirstOrDefault(picture => picture is not null) ?? throw Forgotten();

    /// <summary>Gives a run a moment to stop writing, since its folder is about to go.</summary>
    public void Dispose()
    {
        closing.Cancel();
        SpinWait.SpinUntil(() => queued.IsEmpty, TimeSpan.FromSeconds(1));
    }

    private static RefusedException Forgotten() =>
        new(StatusCodes.Status404NotFound, "This result is no longer kept. Run again.");

    private void Execute(Run run, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, closing.Token);

        // A cancelled run gives up its place at once, even behind a slow one.
        while (!turn.TryEnter(TimeSpan.FromMilliseconds(50)))
        {
            if (either.IsCancellationRequested)
            {
                queued.TryRemove(run, out _);
                return;
            }
        }

        object last = run.Execute(either.Token);
        if (run.Result is null)
        {
            unfinished = run;
        }
        else
        {
            finished.Enqueue(run);
        }

        if (finished.Count > Limits.KeptRuns)
        {
            finished.TryDequeue(out _);
        }

        queued.TryRemove(run, out _);
        turn.Exit();
        run.End(last);
    }
}
