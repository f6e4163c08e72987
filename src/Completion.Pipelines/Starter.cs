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
        .. InputsOf(Presets.Load(preset))
        .Select(input => $"  {(input.IsNeeded ? "" : "# ")}{input.Slot}: {ExampleFor(input.Slot, input.Type)}"),
        "output: out/completed.png",
        "work: out/stages              # every stage's pictures, and report.html",
        "",
    ]);

    /// <summary>The slots that a preset reads before it writes them.</summary>
    private static IEnumerable<(string Slot, Type Type, bool IsNeeded)> InputsOf(PipelineDocument document)
    {
        var written = new HashSet<string>();
        var reads = new List<(string Slot, Type Type, bool IsNeeded)>();
        foreach (StageEntry entry in document.Stages)
        {
            var ports = Planner.Bind(entry, BuiltIn.Catalog).Ports.ToList();
            reads.AddRange(
                from use in ports
                where !use.Port.IsWritten && !written.Contains(use.Slot)
                select (use.Slot, use.Port.SlotType, use.Port.Kind == PortKind.Reads && entry.When is null));
            written.UnionWith(ports.Where(use => use.Port.IsWritten).Select(use => use.Slot));
        }

        return reads.GroupBy(use => use.Slot, (slot, uses) => (slot, uses.First().Type, uses.Any(use => use.IsNeeded)));
    }

    private static string ExampleFor(string slot, Type type) =>
        slot == Slots.Image ? "photo.jpg" : type == typeof(Image) ? $"{slot}.jpg" : type == typeof(Mask) ? $"{slot}.png" : "~/Pictures";
}
