using System.Reflection;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Files;

namespace Completion.Engine.Running;

/// <summary>Fills the working set from a plan's inputs.</summary>
internal sealed class InputLoader(RunRecord run, RunSettings settings, Action<string> warn)
{
    public void LoadAll()
    {
        // Masks are fitted to their photos; a database is slow to open, so a bad file should be found before it.
        static int Turn(PlannedInput input) => input.Type == typeof(Image) ? 0 : input.Type == typeof(Mask) ? 1 : 2;

        foreach (PlannedInput input in run.Plan.Inputs.OrderBy(Turn))
        {
            settings.Cancellation.ThrowIfCancellationRequested();
            run.Slots[input.Slot] = input.Type == typeof(Mask) ? LoadMask(input) : Load(input);
        }
    }

    private static object LoadOwn<T>(string path)
        where T : ILoadable<T> => T.Load(path);

    private object Load(PlannedInput input)
    {
        if (input.Source is ValueInput given)
        {
            return given.Value;
        }

        string path = Paths.Short(((FileInput)input.Source).Path);
        return input.Type == typeof(Image) ? PhotoReader.Read(path, warn)
            : input.Type == typeof(IPhotoDatabase)
                ? settings.OpenDatabase(path, done => settings.Observer.Preparing("indexing", done), warn)
            : typeof(InputLoader).GetMethod(nameof(LoadOwn), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(input.Type).CreateDelegate<Func<string, object>>()(path);
    }

    private Mask LoadMask(PlannedInput input)
    {
        Image? photo = run.Slots.GetValueOrDefault(Slots.PhotoOf(input.Slot, slot => run.Slots.GetValueOrDefault(slot) is Image)) as Image;
        bool invert = run.Plan.Document.InvertMask
            && input.Slot == (run.Plan.Inputs.Any(other => other.Slot == Slots.Mask) ? Slots.Mask : "source-mask");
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
