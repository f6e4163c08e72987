using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Files;

namespace Completion.Engine.Running;

/// <summary>Fills the working set from a plan's inputs. What it borrows is given back when it is disposed.</summary>
internal sealed class InputLoader(RunRecord run, RunSettings settings, Action<string> warn, Action<string> note) : IDisposable
{
    private readonly List<LoadedValues.Loan> loans = [];
    private readonly Dictionary<string, EarlyDatabase> databases = [];

    /// <summary>Photos, and then the masks that are fitted to them.</summary>
    public void LoadPictures()
    {
        foreach (PlannedInput input in run.Plan.Inputs)
        {
            if (settings.Threads > 1 && input.Type == typeof(IPhotoDatabase) && input.Source is FileInput file)
            {
                databases[input.Slot] = new EarlyDatabase(Paths.Short(file.Path), settings, warn);
            }
        }

        LoadEach(input => input.Type == typeof(Image));
        if (run.Plan.Document.Wrap is var wrap and not Wrap.None && run.Slots.GetValueOrDefault(Slots.Image) is Image photo)
        {
            run.Slots[Slots.Image] = photo.WithAttachments(photo.Attachments with { Wrap = wrap });
        }

        LoadEach(input => input.Type == typeof(Mask) && !MayBeForChangedPhoto(input));
    }

    /// <summary>Whatever else there is, such as a database, which may be slow to open.</summary>
    public void LoadRest() => LoadEach(input => input.Type != typeof(Mask) && !run.Slots.ContainsKey(input.Slot));

    /// <summary>The masks that had to wait until a stage reads them, to be fitted to the photo as it then is.</summary>
    public void LoadWaiting(Step step) => LoadEach(input => !run.Slots.ContainsKey(input.Slot) && step.Touches(input.Slot));

    public void Dispose()
    {
        foreach (IDisposable held in loans.Concat<IDisposable>(databases.Values))
        {
            held.Dispose();
        }
    }

    /// <summary>Whether a mask file is not of its photo's size, and a stage may change that size before the mask is read.</summary>
    private bool MayBeForChangedPhoto(PlannedInput mask)
    {
        IEnumerable<Step> earlier = run.Plan.Steps.TakeWhile(step => !step.Touches(mask.Slot));
        bool isRewritten = earlier.SelectMany(step => step.Writes).Any(use => use.Port.SlotType == typeof(Image));
        return isRewritten && mask.Source is FileInput file && Slots.PhotoUnder(mask.Slot, run.Slots) is { } photo
            && PhotoReader.ReadSize(Paths.Short(file.Path)) != (photo.Width, photo.Height);
    }

    private void LoadEach(Func<PlannedInput, bool> isDue)
    {
        foreach (PlannedInput input in run.Plan.Inputs.Where(isDue))
        {
            settings.Cancellation.ThrowIfCancellationRequested();
            run.Slots[input.Slot] = input.Type == typeof(Mask) ? LoadMask(input) : Load(input);
        }
    }

    private object Load(PlannedInput input)
    {
        if (input.Source is ValueInput given)
        {
            return given.Value;
        }

        string path = ((FileInput)input.Source).Path;
        return input.Type == typeof(Image) ? LoadPhoto(input.Slot, Paths.Short(path))
            : databases.TryGetValue(input.Slot, out EarlyDatabase? early) ? early.Finish()
            : input.Type == typeof(IPhotoDatabase) ? settings.OpenDatabase(Paths.Short(path), settings.Observer.Indexing, warn)
            : Borrow(input, path);
    }

    private Image LoadPhoto(string slot, string path)
    {
        // A work folder's cache and pictures take the whole photo, and so does a stage that makes its own mask.
        bool staysJpeg = slot == Slots.Image && run.Plan.Document is { Work: null, Output: { } output } && PhotoFormat.Jpeg.Names(output)
            && settings.Quality is null && run.Plan.Inputs.Any(input => input.Slot == Slots.Mask);
        return InfraredSidecar.Attach(PhotoReader.Read(path, warn, staysJpeg), path, warn);
    }

    private object Borrow(PlannedInput input, string path)
    {
        loans.Add(settings.Loaded.Borrow(input.Slot, input.Type, path));
        return loans[^1].Value;
    }

    private Mask LoadMask(PlannedInput input)
    {
        Image? photo = Slots.PhotoUnder(input.Slot, run.Slots);
        string invertible = run.Plan.Inputs.Any(other => other.Slot == Slots.Mask) ? Slots.Mask : Slots.SourceMask;
        bool invert = run.Plan.Document.InvertMask && input.Slot == invertible;
        if (input.Source is FileInput file)
        {
            return MaskReader.Read(Paths.Short(file.Path), photo, invert, warn, isHole: input.Slot == Slots.Mask);
        }

        Mask mask = input.Source switch
        {
            ValueInput given => (Mask)given.Value,
            BoxesInput boxes when photo is not null => Paint(boxes, photo.Frame),
            TransparencyInput when photo is not null && MaskReader.FromTransparency(photo) is { } transparent => transparent,
            _ => throw new PipelineException(input.Source.At, "There is no mask, and no part of the photo is transparent. "
                + $"{new Cure.FillSlot(Slots.Mask).Capitalized}.{run.Plan.Document.OtherCureFor(Slots.Mask)}"),
        };
        return invert ? mask.Invert() : mask;
    }

    private Mask Paint(BoxesInput input, Rect frame)
    {
        try
        {
            return Boxes.Paint(input.Boxes, frame, note);
        }
        catch (BadInputException error)
        {
            throw new PipelineException(input.At, error.Message);
        }
    }
}
