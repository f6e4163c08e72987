using System.Collections.Concurrent;
using Completion.Studio.Running;
using Completion.Studio.Storage;

namespace Completion.Studio.Editing;

/// <summary>The works of all open photos. Every change goes through here, to be stored, told to the pages, and run.</summary>
internal sealed class Works : IDisposable
{
    private readonly WorkStore store;
    private readonly Outcomes outcomes;
    private readonly Worker worker;
    private readonly Pictures pictures;
    private readonly Album album;

    /// <summary>Guards the works and their store.</summary>
    private readonly object gate = new();
    private readonly ConcurrentDictionary<string, WorkView> views = [];

    /// <summary>For each photo that has edits, whether they are unsaved.</summary>
    private readonly ConcurrentDictionary<string, bool> edited = [];
    private readonly News news = new();
    private bool isStoreFull;

    public Works(WorkStore store, Outcomes outcomes, Runs runs, Pictures pictures, Album album)
    {
        (this.store, this.outcomes, this.pictures, this.album) = (store, outcomes, pictures, album);
        worker = new Worker(gate, runs, outcomes, progressed: Tell, Ended);
        worker.Start();
        Task.Run(Survey);
    }

    public TimeSpan TimeAlone => news.TimeSinceAsked;

    private string? FullStore => isStoreFull
        ? $"Unsaved edits take over {Limits.StoredBytes >> 30} GB, the limit. All are kept. Save or discard those you are done with."
        : null;

    /// <summary>The album and a photo's work, as soon as there is news past the number <paramref name="after"/>.</summary>
    public async Task<object> Describe(string? photo, long after, CancellationToken cancellation)
    {
        WorkView? view = photo is null ? null : Open(photo);
        await news.Past(after, cancellation);
        return Describe(view);
    }

    public object Change(string photo, Action<Work> change) => Apply(photo, view =>
    {
        change(view.Work);
        view.IsRestored = false;
        Settle(view, stores: true);
    });

    /// <summary>From now on, the runs of this edit report on each stage.</summary>
    public object Inspect(string photo, string? edit) => Apply(photo, view =>
    {
        view.Inspected = edit;
        Settle(view, stores: false);
    });

    /// <summary>Forgets a photo's edits, here and on disk.</summary>
    public object Discard(string photo) => Apply(photo, view =>
    {
        view.Work.Discard();
        store.Delete(photo);
        Settle(view, stores: true);
    });

    /// <summary>Runs what is held too, and returns the result once all has run, with the names of the edits that failed.</summary>
    public async Task<object> Finish(string photo, CancellationToken cancellation)
    {
        Work work = Open(photo).Work;
        lock (gate)
        {
            Edit[] released = [.. work.Edits.Where(edit => edit.IsHeld && !edit.IsHidden).Select(edit => edit with { IsHeld = false })];
            if (released.Length > 0)
            {
                Change(photo, _ => work.Revise(new(released, [])));
            }
        }

        for (long seen = -1; ; await news.Past(seen, cancellation))
        {
            lock (gate)
            {
                seen = news.Number;
                if (work.Due is null)
                {
                    var failed = work.Edits.Index().Where(entry => entry.Item.IsLive && work.FailureOf(entry.Item) is not null);
                    return new { Id = work.Result, Lacks = failed.Select(entry => $"{entry.Index + 1}, {entry.Item.Name}").ToList() };
                }
            }
        }
    }

    public void Dispose() => worker.Stop();

    private object Describe(WorkView? view) => new
    {
        news.Number,
        Album = album.Photos.Select(photo => new
        {
            photo.Name,
            IsOnDisk = photo.Path is not null,
            IsEdited = edited.ContainsKey(photo.Id ?? ""),
            IsUnsaved = edited.GetValueOrDefault(photo.Id ?? ""),
        }).ToList(),
        Work = view?.Shown,
    };

    private object Apply(string photo, Action<WorkView> act)
    {
        WorkView view = Open(photo);
        lock (gate)
        {
            act(view);
            return Describe(view);
        }
    }

    private WorkView Open(string photo)
    {
        WorkView view = views.GetOrAdd(photo, _ => new(new Work(photo, outcomes.PictureOf(photo).Frame, outcomes), outcomes, pictures));
        lock (gate)
        {
            if (TakeNews(view) || view.Shown is null)
            {
                Settle(view, stores: false);
            }
        }

        return view;
    }

    /// <summary>Takes over what another studio has stored, and returns whether there was any.</summary>
    private bool TakeNews(WorkView view)
    {
        StoredWork? stored = null;
        view.Trouble = Attempt(() => stored = store.ReadNews(view.Work.Photo)) ?? view.Trouble;
        if (stored is not null)
        {
            view.Work.Become(stored.Edits, isUndoable: view.Work.Edits.Length > 0);
            (view.Work.Saved, view.IsRestored) = (stored.Saved, view.Shown is null);
        }

        return stored is not null;
    }

    /// <summary>Follows a change of a work through to the worker, the disk and the pages. The gate must be held.</summary>
    private void Settle(WorkView view, bool stores)
    {
        Work work = view.Work;
        work.Advance();
        worker.Schedule(view);
        if (stores)
        {
            Store(view);
        }

        view.Trouble ??= FullStore;
        if (work.Edits is [])
        {
            edited.TryRemove(work.Photo, out _);
        }
        else
        {
            edited[work.Photo] = work.IsUnsaved;
        }

        Tell(view);
    }

    private void Store(WorkView view) => view.Trouble = Attempt(() =>
    {
        // A file that cannot be read must not be written over.
        store.ReadNews(view.Work.Photo);
        store.Write(view.Work);
    }) ?? FullStore;

    private void Tell(WorkView view)
    {
        view.Describe();
        news.Announce();
    }

    /// <summary>Returns what went wrong with the store, if anything. The work goes on in memory.</summary>
    private static string? Attempt(Action use)
    {
        try
        {
            use();
            return null;
        }
        catch (Exception error) when (error is CompletionException or IOException or UnauthorizedAccessException)
        {
            return error is BadInputException ? error.Message : $"The edits cannot be kept, so save before you close. {error.Message}";
        }
    }

    /// <summary>Finds which photos of the album have stored work, and holds the store to its limit.</summary>
    private void Survey()
    {
        album.Identify(store.Lengths());
        foreach (string id in album.Photos.Select(photo => photo.Id).OfType<string>())
        {
            lock (gate)
            {
                if (!views.ContainsKey(id) && store.IsUnsaved(id) is { } isUnsaved)
                {
                    edited[id] = isUnsaved;
                }
            }
        }

        news.Announce();
        isStoreFull = !store.Trim(Limits.StoredBytes);
    }

    private void Ended(WorkView view)
    {
        // The edit itself is on disk already, so its picture need not wait for its layer to be.
        TakeNews(view);
        Settle(view, stores: false);
        string? before = view.Trouble;
        Store(view);
        if (view.Trouble != before)
        {
            Tell(view);
        }
    }
}
