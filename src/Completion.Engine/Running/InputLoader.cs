using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Files;

namespace Completion.Engine.Running;

/// <summary>Fills the working set from a plan's inputs. What it borrows is given back when it is disposed.</summary>
internal sealed class InputLoader(RunRecord run, RunSettings settings, Action<string> warn) : IDisposable
{
    private readonly List<LoadedValues.Loan> loans = [];

    /// <summary>Photos, and then the masks that are fitted to them.</summary>
    public void LoadPictures()
    {
        LoadEach(input => input.Type == typeof(Image));
        LoadEach(input => input.Type == typeof(Mask));
    }

    /// <summary>Whatever else there is, such as a database, which may be slow to open.</summary>
    public void LoadRest() => LoadEach(input => !run.Slots.ContainsKey(input.Slot));

    public void Dispose() => loans.ForEach(loan => loan.Dispose());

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
        return input.Type == typeof(Image) ? PhotoReader.Read(Paths.Short(path), warn)
            : input.Type == typeof(IPhotoDatabase) ? settings.OpenDatabase(Paths.Short(path), settings.Observer.Indexing, warn)
            : Borrow(input, path);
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
            _ => throw new PipelineException(
                input.Source.At, $"There is no mask, and no part of the photo is transparent. Pass {Slots.Flag(Slots.Mask)}."),
        };
        return invert ? mask.Invert() : mask;
    }

    private static Mask Paint(BoxesInput input, Rect frame)
    {
        Rect[] boxes = [.. input.Boxes.Select(frame.Intersect)];
        if (boxes.Any(box => box.IsEmpty))
        {
            throw new PipelineException(
                input.At, $"A box lies outside the {frame.Width}×{frame.Height} photo. Count X and Y from its top-left corner.");
        }

        return new Mask(frame.Width, frame.Height, boxes);
    }
}
