using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Pipelines;

namespace Completion.Studio.Running;

/// <summary>A rough fill, small, that stands for <paramref name="Window"/> of the photo until the true one is made.</summary>
internal sealed record Preview(Image Picture, Rect Window);

/// <summary>Removes things from shrunken copies of their surroundings, which takes about as long whatever their size.</summary>
internal static class Previews
{
    /// <summary>A hole of this many pixels takes about a second to fill on two cores.</summary>
    private const int SlowHole = 25_000;

    /// <summary>Holes are shrunk to at most this many pixels, which still show their structure.</summary>
    private const int ShrunkHole = 10_000;

    private const int MostHoles = 4;

    /// <summary>The first method of the preset, briefly.</summary>
    private static readonly Pipeline Quick = Pipeline.FromText($"stages: [{{use: {Presets.Load("remove").Stages[0].Use}, takes: 2}}]");

    /// <summary>Of the largest holes; none if the plan itself will be quick.</summary>
    public static IEnumerable<Preview> Of(Plan plan, CancellationToken cancellation)
    {
        object? Given(string slot) => (plan.Document.Inputs.GetValueOrDefault(slot) as ValueInput)?.Value;
        if (Given(Slots.Image) is not Image photo || Given(Slots.Mask) is not Mask mask || mask.Frame != photo.Frame)
        {
            return [];
        }

        if (plan.Steps.SelectMany(step => step.Writes).Any(use => use.Slot == Slots.Mask))
        {
            // The mask is only where the search for the hole begins.
            return [];
        }

        // A database, a second shot or a network is slow on a hole of any size.
        bool looksElsewhere = plan.Inputs.Any(input => input.Source is FileInput || input.Slot == Slots.Source);
        return mask.Count < SlowHole && !looksElsewhere
            ? []
            : Holes.Split(mask).OrderByDescending(hole => hole.Count).Take(MostHoles)
                .Select(hole => Of(photo, mask, hole, cancellation)).OfType<Preview>();
    }

    /// <summary>Fills a small hole in a made-up photo, so that the first stroke does not wait for the compiler.</summary>
    public static void WarmUp()
    {
        const int Side = 128;
        var samples = new byte[Side * Side * 3];
        new Random(1).NextBytes(samples);
        var hole = new Mask(Side, Side, [new Rect(48, 48, 32, 32)]);
        Fill(Pipeline.FromPreset("auto"), new Image(Side, Side, 3, 8, samples), hole, CancellationToken.None);
    }

    private static Preview? Of(Image photo, Mask mask, Mask hole, CancellationToken cancellation)
    {
        int step = (int)Math.Ceiling(Math.Sqrt(hole.Count / (double)ShrunkHole));
        Rect around = hole.Window(32 + (int)Math.Sqrt(hole.Count) / 2);
        var (width, height) = (around.Width / step, around.Height / step);

        // Single pixels are taken, as a mean would let the thing tint its surroundings.
        var (left, top) = (around.X + step / 2, around.Y + step / 2);
        var small = new Mask(new Grid<bool>(width, height, (x, y) => mask[left + x * step, top + y * step]));
        if (small.IsEmpty || small.IsFull)
        {
            return null;
        }

        Image shrunk = Subsample(photo, new Rect(left, top, width, height), step);
        return new Preview(Fill(Quick, shrunk, small, cancellation), around with { Width = width * step, Height = height * step });
    }

    /// <summary>Every <paramref name="step"/>th pixel from the corner of <paramref name="grid"/>, whose size is the result's.</summary>
    private static Image Subsample(Image photo, Rect grid, int step)
    {
        int size = photo.PixelBytes, reach = (grid.Width - 1) * step + 1;
        var samples = new byte[grid.Area * size];
        var row = new byte[reach * size];
        for (int y = 0; y < grid.Height; y++)
        {
            photo.CopySamples(new Rect(grid.X, grid.Y + y * step, reach, 1), row);
            for (int x = 0; x < grid.Width; x++)
            {
                row.AsSpan(x * step * size, size).CopyTo(samples.AsSpan((y * grid.Width + x) * size));
            }
        }

        // The colour profile must come along. A piece of a panorama is none.
        Attachments attachments = photo.Attachments with { IsFullPanorama = false };
        return new Image(grid.Width, grid.Height, photo.Channels, photo.Depth, samples) { Attachments = attachments };
    }

    private static Image Fill(Pipeline pipeline, Image photo, Mask mask, CancellationToken cancellation) =>
        pipeline.WithInput(Slots.Image, photo).WithInput(Slots.Mask, mask).Run(cancellation: cancellation).Read<Image>(Slots.Image);
}
