using System.Collections.Concurrent;
using System.Diagnostics;
using Completion.Engine.Caching;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Engine.Reporting;
using Completion.Files;

namespace Completion.Engine.Running;

/// <summary>Runs a plan: loads the inputs, checks where it will write, runs the stages in turn, and saves the result.</summary>
internal sealed class Runner
{
    private readonly RunRecord run;
    private readonly RunSettings settings;
    private readonly ConcurrentDictionary<Type, object> sharedWork = [];
    private Inspector? inspector;
    private StageCache? cache;

    private Runner(Plan plan, RunSettings settings) => (run, this.settings) = (new RunRecord(plan), settings);

    private Inspector? Reporter => settings.WritesReport ? inspector : null;

    private PipelineDocument Document => run.Plan.Document;

    private Image? PhotoSoFar => run.Slots.GetValueOrDefault(Document.Result) as Image;

    public static RunRecord Run(Plan plan, RunSettings settings) =>
        Cores.Limit(settings.Threads, new Runner(plan, settings).Run, settings.Cancellation);

    /// <summary>Writes a photo or a mask, whole or not at all.</summary>
    public static void Save(object result, string path, int? quality, Action<string> warn, Action<string>? note = null)
    {
        if (result is Mask mask)
        {
            PhotoWriter.Write(mask, path);
        }
        else
        {
            PhotoWriter.Write((Image)result, path, quality, warn, note);
        }
    }

    /// <summary>Collects all garbage, and returns its pages to the system.</summary>
    public static void GiveMemoryBack() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    private RunRecord Run()
    {
        using FolderLock? exclusive = Document.Work is null ? null : new FolderLock(Document.Work, settings.Cancellation);
        WorkFolder? work = Document.Work is { } folder ? new WorkFolder(folder, Document.InputFiles) : null;
        run.Plan.Warnings.ForEach(Warn);
        run.Plan.Notes.ForEach(Note);
        if (work is not null && settings.Threads > 1)
        {
            StartWarmingUp();
        }

        PhotoWriter.StartWarmingUp(settings is { Threads: > 1, Quality: null } ? Document.Output : null);

        // The output's format must hold a photo of this size, and a fault should be found before a slow database is opened.
        using var loader = new InputLoader(run, settings, Warn, Note);
        loader.LoadPictures();
        Image? original = run.Slots.GetValueOrDefault(Slots.Image) as Image;
        var outputs = new Outputs(Document, settings);
        outputs.RefuseClashes(isInDatabase: _ => false);
        outputs.CheckWritable(original);
        loader.LoadRest();
        outputs.RefuseClashes(settings.IsInDatabase);
        if (work is not null)
        {
            inspector = new Inspector(work, run);
            Reporter?.BeginReport();
            cache = settings.UseCache ? new StageCache(work, run.Plan, run.Slots) : null;
        }

        try
        {
            while (run.Plan.Steps.ElementAtOrDefault(run.Stages.Count) is { } step)
            {
                loader.LoadWaiting(step);
                Rect? before = PhotoSoFar?.Frame;
                Advance(step);
                if (PhotoSoFar?.Frame != before)
                {
                    outputs.CheckWritable(PhotoSoFar);
                }
            }

            settings.Cancellation.ThrowIfCancellationRequested();
            sharedWork.Clear();
            ReleaseScratchMemory();
            if (Document.Output is { } output)
            {
                Save(run.Result, Paths.Short(output), settings.Quality, Warn, Note);
            }

            outputs.Finish(run.Result, original, Warn);
        }
        catch (Exception error) when (Reporter is { } reporter)
        {
            reporter.Fail(error is OperationCanceledException ? "The run was interrupted." : error.Message);
            throw;
        }

        Reporter?.Finish();
        return run;
    }

    /// <summary>A rerun from the cache is mostly first uses. These two can be had on another core while the photo is decoded.</summary>
    private static void StartWarmingUp() => Task.Run(() =>
    {
        Builds.Of(typeof(Runner).Assembly);
        Chart.Svg(new Curve("", "", [(1, 1), (2, 1000)]) { LogY = true });
    });

    /// <summary>The collector lets a large heap nearly double, so a stage's planes would come on top of the last one's.</summary>
    private static void ReleaseScratchMemory()
    {
        const long LargeHeap = 1L << 30;
        if (GC.GetGCMemoryInfo().TotalCommittedBytes > LargeHeap)
        {
            GiveMemoryBack();
        }
    }

    /// <summary>Takes this stage and those that follow it from the cache as far as they are kept, or else computes it.</summary>
    private void Advance(Step step)
    {
        settings.Cancellation.ThrowIfCancellationRequested();
        long start = Stopwatch.GetTimestamp();
        List<StageResults> kept = cache?.Restore(step) ?? [];
        double secondsEach = Stopwatch.GetElapsedTime(start).TotalSeconds / Math.Max(1, kept.Count);
        foreach (StageResults results in kept)
        {
            Step restored = run.Plan.Steps[run.Stages.Count];
            settings.Observer.Progressed(restored, 0);
            Land(results.Writes);
            Record(new StageRecord(restored, secondsEach, IsCached: true, results.Findings));
            settings.Observer.Finished(run.Stages[^1]);
        }

        if (kept.Count == 0)
        {
            settings.Observer.Progressed(step, 0);
            ReleaseScratchMemory();
            Record(Compute(step));
            Reporter?.UpdateReport();
            settings.Observer.Finished(run.Stages[^1]);
        }
    }

    private StageRecord Compute(Step step)
    {
        var context = new StageContext(step, run.Slots, settings, isInspected: inspector is not null)
        {
            SharedWork = sharedWork,
            Memory = new(cache?.Recall(step) ?? []),
        };
        long start = Stopwatch.GetTimestamp();
        double seconds;
        int warningsBefore = run.Findings.Warnings.Count;
        try
        {
            step.Stage.Run(context);
            seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            context.RequireEveryWrite();
            inspector?.Show(step, context);
        }
        catch (Exception error) when (error is not OperationCanceledException || !settings.Cancellation.IsCancellationRequested)
        {
            throw StageFailure.Of(step, error);
        }

        // A warning from outside the stage is an input's: a database has found itself other than its fingerprint says.
        if (context.HasMissedPhoto || run.Findings.Warnings.Count > warningsBefore)
        {
            cache?.Abandon(step);
        }

        Land(context.Writes);
        cache?.Remember(step, context.Memory);
        cache?.Store(step, new(context.Writes, context.Findings));
        return new StageRecord(step, seconds, IsCached: false, context.Findings);
    }

    /// <summary>Rival fills find the same faults in their inputs. Only the first to find one tells of it.</summary>
    private void Record(StageRecord stage)
    {
        stage.Findings.Warnings.RemoveAll(warning => run.Stages.Exists(earlier => earlier.Findings.Warnings.Contains(warning)));
        run.Stages.Add(stage);
    }

    private void Land(IEnumerable<KeyValuePair<string, object>> writes)
    {
        foreach (var (slot, value) in writes)
        {
            run.Slots[slot] = value;
        }
    }

    private void Note(string message)
    {
        run.Findings.Notes.Add(message);
        settings.Observer.Noted(message);
    }

    private void Warn(string message)
    {
        lock (run)
        {
            run.Findings.Warnings.Add(message);
        }

        settings.Observer.Warned(message);
    }
}
