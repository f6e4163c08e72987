using Completion.Engine;
using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Engine.Planning;

namespace Completion.Pipelines;

/// <summary>A preset as a pipeline file of the user's own: with inputs, an output and a work folder.</summary>
internal static class Starter
{
    public static string Text(string preset) => string.Join('\n',
    [
        Presets.Text(preset).TrimEnd(),
        "",
        "# Paths are relative to this file. `completion stages NAME` lists a stage's options.",
        "inputs:",
        .. InputLines(Presets.Load(preset)),
        "output: out/completed.png",
        "work: out/stages              # every stage's pictures, and report.html",
        "",
    ]);

    /// <summary>A line for each slot that is read before it is written. It is a comment if the slot may stay empty.</summary>
    private static IEnumerable<string> InputLines(PipelineDocument document)
    {
        var inputs = new OrderedDictionary<string, Type>();
        HashSet<string> written = [], needed = [];
        foreach (StageEntry entry in document.Stages)
        {
            List<PortUse> ports = [.. Planner.Bind(entry, BuiltIn.Catalog).Ports];
            foreach (var (port, slot) in ports.Where(use => !use.Port.IsWritten && !written.Contains(use.Slot) && IsFile(use)))
            {
                inputs.TryAdd(slot, port.SlotType);
                if (port.Kind == PortKind.Reads && entry.When is null)
                {
                    needed.Add(slot);
                }
            }

            written.UnionWith(ports.Where(use => use.Port.IsWritten).Select(use => use.Slot));
        }

        return inputs.Keys.Select(slot => $"  {(needed.Contains(slot) ? "" : "# ")}{slot}: {ExampleFor(slot, inputs[slot])}");
    }

    private static bool IsFile(PortUse use) => Slots.CanLoad(use.Port.SlotType);

    private static string ExampleFor(string slot, Type type) =>
        slot == Slots.Image ? "photo.jpg"
        : type == typeof(Image) ? $"{slot}.jpg"
        : type == typeof(Mask) ? $"{slot}.png"
        : type == typeof(IPhotoDatabase) ? "~/Pictures"
        : "FILE";
}
