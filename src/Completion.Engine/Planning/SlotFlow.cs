using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Files;

namespace Completion.Engine.Planning;

/// <summary>Follows what each slot holds from stage to stage. An input takes the type of the first port that reads it.</summary>
internal sealed class SlotFlow(PipelineDocument document, List<Problem> problems, List<string> warnings)
{
    private readonly Dictionary<string, Type> filled = [];
    private readonly List<PlannedInput> inputs = [];
    private readonly HashSet<string> wanted = [];

    /// <summary>After a stage that does not exist, nobody can say what the slots hold.</summary>
    private bool isLost;

    private IEnumerable<string> UnreadInputs => document.Inputs.Keys.Except(inputs.Select(input => input.Slot));

    /// <summary>Whether the stage's <c>when</c>, if it has one, names a slot that is filled by now.</summary>
    public bool Allows(StageEntry entry)
    {
        if (entry.When is not { Value: not Scalar { Text: null } } when)
        {
            return true;
        }

        string[] available = [.. filled.Keys, .. document.Inputs.Keys];
        string? slot = when.Value is Scalar { Text: { } text } ? Names.Canonical(text) : null;
        string? fault = slot is null ? "'when' takes the name of one slot, such as database."
            : !available.Contains(slot) && Names.Nearest(slot, available) is { } near ? $"Nothing fills '{slot}'. Did you mean '{near}'?"
            : null;
        problems.AddRange(fault is null ? [] : [new Problem(when.Value.At, fault) { Stage = entry.Id }]);
        return available.Contains(slot);
    }

    public void Pass(Step? step, StageEntry entry)
    {
        isLost |= step is null;
        var ports = step?.Ports.ToList() ?? [];
        foreach (var (port, slot) in ports.Where(use => use.Port.IsRead))
        {
            if (Read(port, slot, entry.Id) is { } message)
            {
                Location at = entry.Settings.FirstOrDefault(setting => Names.Match(setting.Name, port.Name))?.Value.At ?? entry.At;
                problems.Add(new(at, message) { Stage = entry.Id, Setting = port.Name });
            }
        }

        foreach (var (port, slot) in ports.Where(use => use.Port.IsWritten))
        {
            filled[slot] = port.SlotType;
        }
    }

    /// <summary>Checks the result and the inputs left over, and returns the inputs to load.</summary>
    public IReadOnlyList<PlannedInput> Finish()
    {
        // Masks are fitted to the photo, and the report shows it, even if no stage reads it.
        if (UnreadInputs.Contains(Slots.Image))
        {
            Take(Slots.Image, typeof(Image), document.Inputs[Slots.Image]);
        }

        if (isLost || document.Stages.Count == 0)
        {
            return inputs;
        }

        CheckResult();
        foreach (string slot in document.Until is null ? UnreadInputs : [])
        {
            if (Names.Nearest(slot, wanted) is { } meant)
            {
                problems.Add(new(document.Inputs[slot].At, $"No stage reads the slot '{slot}'. Did you mean '{meant}'?"));
            }
            else
            {
                warnings.Add($"No stage reads the input '{slot}', so it is ignored.");
            }
        }

        return inputs;
    }

    /// <summary>Returns what is wrong, if anything.</summary>
    private string? Read(PortDefinition port, string slot, string id)
    {
        if (filled.TryGetValue(slot, out Type? held))
        {
            return held.IsAssignableTo(port.SlotType)
                ? null
                : $"{id} needs a {Slots.Describe(port.SlotType)}, but the slot '{slot}' holds a {Slots.Describe(held)}. "
                    + $"Point '{port.Name}' at another slot.";
        }

        if (document.Inputs.TryGetValue(slot, out Input? input))
        {
            Take(slot, port.SlotType, input);
            return null;
        }

        if (port.Kind == PortKind.Reads && slot == Slots.Mask && PhotoMayBeTransparent())
        {
            Take(slot, port.SlotType, new TransparencyInput(document.Inputs[Slots.Image].At));
            return null;
        }

        // An optional port that was pointed somewhere on purpose expects to find something there.
        bool isNeeded = port.Kind == PortKind.Reads || (port.Kind == PortKind.MayRead && slot != port.DefaultSlot);
        string cure = slot != port.DefaultSlot && Names.Nearest(slot, filled.Keys.Concat(document.Inputs.Keys)) is { } near
            ? $"Did you mean '{near}'?"
            : CanLoad(port.SlotType) ? $"Pass {Slots.Flag(slot)}, or name it under 'inputs:'."
            : "Put a stage that writes it before this one; `completion stages` lists them.";
        wanted.Add(slot);
        if (!isNeeded || isLost)
        {
            return null;
        }

        filled[slot] = port.SlotType;
        return $"{id} reads the slot '{slot}', which nothing provides. {cure}";
    }

    private void Take(string slot, Type type, Input input)
    {
        filled.TryAdd(slot, type);
        inputs.Add(new PlannedInput(slot, type, input));
        string? message = input switch
        {
            FileInput when !CanLoad(type) =>
                $"The slot '{slot}' holds a {Slots.Describe(type)}, which cannot be read from a file. Let a stage write it.",
            FileInput file when !Path.Exists(file.Path) =>
                $"The {slot} '{Paths.Short(file.Path)}' does not exist. {SuggestFile(file.Path)}",
            ValueInput given when !type.IsInstanceOfType(given.Value) => $"The slot '{slot}' needs a {Slots.Describe(type)}. Give it one.",
            _ => null,
        };
        problems.AddRange(message is null ? [] : [new Problem(input.At, message)]);
    }

    private void CheckResult()
    {
        if (!filled.TryGetValue(document.Result, out Type? type))
        {
            string cure = document.Result == Slots.Image ? $"Pass {Slots.Flag(Slots.Image)}." : Names.Suggest(document.Result, filled.Keys);
            problems.Add(new(document.ResultAt, $"Nothing fills the slot '{document.Result}', which is the result. {cure}"));
        }
        else if (type != typeof(Image) && type != typeof(Mask))
        {
            problems.Add(new(document.ResultAt,
                $"The result '{document.Result}' is a {Slots.Describe(type)}. Name a slot that holds a photo or a mask."));
        }
    }

    private bool PhotoMayBeTransparent()
    {
        try
        {
            return document.Inputs.GetValueOrDefault(Slots.Image) switch
            {
                FileInput file => File.Exists(file.Path) && PhotoReader.HasAlpha(file.Path),
                ValueInput { Value: Image photo } => photo.HasAlpha,
                _ => false,
            };
        }
        catch (BadInputException error)
        {
            problems.Add(new(document.Inputs[Slots.Image].At, error.Message));
            return false;
        }
    }

    private static bool CanLoad(Type type) =>
        type == typeof(Image) || type == typeof(Mask) || type == typeof(IPhotoDatabase) || type.Implements(typeof(ILoadable<>));

    private static string SuggestFile(string path)
    {
        var folder = new DirectoryInfo(Path.GetDirectoryName(path) ?? path);
        IEnumerable<string> siblings = folder.Exists
            ? folder.EnumerateFileSystemInfos("*", new EnumerationOptions()).Take(2000).Select(entry => entry.Name)
            : [];
        return Names.Nearest(Path.GetFileName(path), siblings) is { } near ? $"Did you mean '{near}'?" : "Check the path.";
    }
}
