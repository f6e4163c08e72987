using System.Threading.Channels;
using Completion.Engine.Planning;
using Completion.Engine.Running;
using Completion.Studio.Drafting;
using Completion.Studio.Storage;
using Microsoft.AspNetCore.Http;

namespace Completion.Studio.Running;

/// <summary>Runs take turns. Those that are inspected share a work folder, so that each finds the cache of those before it.</summary>
internal sealed class Runs(Outcomes outcomes, Pictures pictures, string workFolder) : IDisposable
{
    /// <summary>A run that took this many bytes is cleared up after, or the next would take its own memory on top.</summary>
    private const long MuchGarbage = 256L << 20;

    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource closing = new();
    private int queued;

    /// <summary>Queues a run, and returns its events as they come.</summary>
    public ChannelReader<object> Start(Draft draft, bool isInspected, bool wantsPreview, CancellationToken cancellation)
    {
        var events = Channel.CreateUnbounded<object>();
        void Tell(object happened) => events.Writer.TryWrite(happened);
        void End(object last)
        {
            Tell(last);
            events.Writer.Complete();
        }

        if (!isInspected && outcomes.Recall(draft) is { } known)
        {
            End(known);
            return events.Reader;
        }

        Run run = Prepare(draft, isInspected, wantsPreview, Tell);
        if (Interlocked.Increment(ref queued) > Limits.QueuedRuns)
        {
            Interlocked.Decrement(ref queued);
            throw new RefusedException(
                StatusCodes.Status429TooManyRequests, $"{Limits.QueuedRuns} runs are under way, the limit. Wait for one, or cancel it.");
        }

        new Thread(() => End(InTurn(run, cancellation))) { IsBackground = true }.Start();
        return events.Reader;
    }

    /// <summary>Runs on this thread, however many are queued, and returns the last event.</summary>
    public object Execute(Draft draft, bool isInspected, bool wantsPreview, Action<object> tell, CancellationToken cancellation)
    {
        if (!isInspected && outcomes.Recall(draft) is { } known)
        {
            return known;
        }

        Run run = Prepare(draft, isInspected, wantsPreview, tell);
        Interlocked.Increment(ref queued);
        return InTurn(run, cancellation);
    }

    /// <summary>Gives a run a moment to stop writing, since its folder is about to go.</summary>
    public void Dispose()
    {
        closing.Cancel();
        SpinWait.SpinUntil(() => Volatile.Read(ref queued) == 0, TimeSpan.FromMilliseconds(700));
    }

    private Run Prepare(Draft draft, bool isInspected, bool wantsPreview, Action<object> tell)
    {
        Plan plan = outcomes.Plan(draft);
        plan = plan with { Document = plan.Document with { Work = isInspected ? workFolder : null } };
        return new Run(draft, plan, outcomes, pictures, tell) { WantsPreview = wantsPreview };
    }

    private object InTurn(Run run, CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, closing.Token);
        try
        {
            turn.Wait(either.Token);
        }
        catch (OperationCanceledException error)
        {
            // A cancelled run gives up its place at once, even behind a slow one.
            Interlocked.Decrement(ref queued);
            return Failed.By(error);
        }

        long allocated = GC.GetTotalAllocatedBytes();
        object last = run.Execute(either.Token);
        if (GC.GetTotalAllocatedBytes() - allocated > MuchGarbage)
        {
            Runner.GiveMemoryBack();
        }

        Interlocked.Decrement(ref queued);
        turn.Release();
        return last;
    }
}
