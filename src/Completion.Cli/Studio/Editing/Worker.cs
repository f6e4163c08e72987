using Completion.Studio.Running;

namespace Completion.Studio.Editing;

/// <summary>Runs the edits that are due, one at a time, on a thread of its own.</summary>
/// <param name="gate">Guards the works. The thread waits on it for something to do, and holds it during the two calls below.</param>
/// <param name="runs">Runs an edit's draft.</param>
/// <param name="outcomes">Keeps its layer.</param>
/// <param name="progressed">Called when a run has something new to show.</param>
/// <param name="ended">Called when a run is over, however it ended.</param>
internal sealed class Worker(object gate, Runs runs, Outcomes outcomes, Action<WorkView> progressed, Action<WorkView> ended)
{
    /// <summary>The pages hear of progress no sooner and no more often, since drawing each piece of news slows the run.</summary>
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(400);

    /// <summary>The works with something to run. The one that was changed last goes first.</summary>
    private readonly List<WorkView> queue = [];
    private (WorkView View, string Run, CancellationTokenSource Cancellation)? running;
    private bool isClosing;

    public void Start() => new Thread(RunAll) { IsBackground = true }.Start();

    /// <summary>Queues what a changed work has to run, and cancels its run if that is no longer wanted. The gate must be held.</summary>
    public void Schedule(WorkView view)
    {
        queue.Remove(view);
        if (view.Next is not null)
        {
            queue.Add(view);
            Monitor.Pulse(gate);
        }

        if (running is { } job && job.View == view && job.Run != view.Next?.Draft.Hash())
        {
            job.Cancellation.Cancel();
        }
    }

    public void Stop()
    {
        lock (gate)
        {
            isClosing = true;
            running?.Cancellation.Cancel();
            Monitor.Pulse(gate);
        }
    }

    private void RunAll()
    {
        while (TakeNext() is var (view, edit, cancellation))
        {
            object last = Execute(view, edit, cancellation.Token);
            lock (gate)
            {
                (running, view.Progress) = (null, null);
                view.Previews.Clear();
                if (!cancellation.IsCancellationRequested)
                {
                    view.Inspection = view.Inspection with { IsOver = view.Inspection.IsOver || view.Inspection.Run == edit.Draft.Hash() };
                    if (last is Failed failed && view.Work.FootprintOf(edit) is null)
                    {
                        view.Work.Failures[edit.Draft.Hash()] = failed;
                    }
                }

                cancellation.Dispose();
                if (!isClosing)
                {
                    ended(view);
                }
            }
        }
    }

    private (WorkView, Edit, CancellationTokenSource)? TakeNext()
    {
        lock (gate)
        {
            while (queue.Count == 0 && !isClosing)
            {
                Monitor.Wait(gate);
            }

            if (isClosing)
            {
                return null;
            }

            var (view, edit) = (queue[^1], queue[^1].Next!);
            running = (view, edit.Draft.Hash(), new CancellationTokenSource());
            view.Inspection = edit.Id == view.Inspected ? (edit.Draft.Hash(), [], false) : view.Inspection;
            return (view, edit, running.Value.Cancellation);
        }
    }

    /// <summary>Runs an edit, and keeps its layer. Returns the run's last event.</summary>
    private object Execute(WorkView view, Edit edit, CancellationToken cancellation)
    {
        RunProgress? told = null;
        void Hear(object happened)
        {
            lock (gate)
            {
                if (happened is RunProgress progress)
                {
                    view.Progress = progress;
                    return;
                }

                if (happened is ShownPreview preview)
                {
                    view.Previews.Add(preview);
                }
                else
                {
                    view.Inspection.Reports.Add(happened);
                }

                progressed(view);
            }
        }

        void TellProgress(object? state)
        {
            lock (gate)
            {
                if (view.Progress is not null && view.Progress != told)
                {
                    told = view.Progress;
                    progressed(view);
                }
            }
        }

        using var ticker = new Timer(TellProgress, null, ProgressInterval, ProgressInterval);
        try
        {
            bool isInspected = view.Inspection is { IsOver: false } && view.Inspection.Run == edit.Draft.Hash();
            object last = runs.Execute(edit.Draft, isInspected, wantsPreview: !isInspected && !view.HasRun(edit), Hear, cancellation);
            if (last is Done done && outcomes.Layers.Find(done.Id) is null)
            {
                // A pipeline that makes a mask leaves the photo as it is.
                Image before = outcomes.PictureOf(edit.Draft.Photo!);
                outcomes.Layers.Add(done.Id, before, outcomes.ValueOf(done.Id) as Image ?? before, done.Warnings);
            }

            return last;
        }
        catch (Exception error)
        {
            return Failed.By(error);
        }
    }
}
