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

    private IEnumerable<string> Available => filled.Keys.Concat(document.Inputs.Keys);

    private IEnumerable<string> UnreadInputs => document.Inputs.Keys.Except(inputs.Select(input => input.Slot));

    /// <summary>Whether the stage's <c>when</c>, if it has one, names a slot that is filled by now.</summary>
    public bool Allows(StageEntry entry)
    {
        if (entry.When is not { Value: not Scalar { Text: null } } when)
        {
            return true;
        }

        if (when.Value is not Scalar { Text: { } text })
        {
            problems.Add(new(when.Value.At, "'when' takes the name of one slot, such as database.") { Stage = entry.Id });
            return false;
        }

        string slot = Names.Canonical(text);
        if (Available.Contains(slot))
        {
            return true;
        }

        if (Names.Nearest(slot, Available) is { } near)
        {
            problems.Add(new(when.Value.At, $"Nothing fills '{slot}'. Did you mean '{near}'?") { Stage = entry.Id });
        }

        return false;
    }

    /// <summary>Checks what a stage reads, and notes what it writes. <paramref name="step"/> is null if it does not exist.</summary>
    public void Pass(Step? step, StageEntry entry)
    {
        isLost |= step is null;
        List<PortUse> ports = [.. step?.Ports ?? []];
        foreach (var (port, slot) in ports.Where(use => use.Port.IsRead))
        {
            if (Read(port, slot, entry.Id) is { } message)
            {
                problems.Add(entry.ProblemWith(port.Name, message));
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
                problems.Add(document.Inputs[slot].At, $"No stage reads the slot '{slot}'. Did you mean '{meant}'?");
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
        wanted.Add(slot);
        if (!isNeeded || isLost)
        {
            return null;
        }

        // From here on the slot counts as filled, so that its lack is told once.
        string cure = CureForEmpty(port, slot);
        filled[slot] = port.SlotType;
        return $"{id} reads the slot '{slot}', which nothing provides. {cure}";
    }

    private string CureForEmpty(PortDefinition port, string slot) =>
        slot != port.DefaultSlot && Names.Nearest(slot, Available) is { } near ? $"Did you mean '{near}'?"
        : CanLoad(port.SlotType) ? $"Pass {Slots.Flag(slot)}, or name it under 'inputs:'."
        : "Put a stage that writes it before this one; `completion stages` lists them.";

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
        if (message is not null)
        {
            problems.Add(input.At, message);
        }
    }

    private void CheckResult()
    {
        string slot = document.Result;
        if (!filled.TryGetValue(slot, out Type? type))
        {
            string cure = slot == Slots.Image ? $"Pass {Slots.Flag(slot)}." : Names.Suggest(slot, filled.Keys);
            problems.Add(document.ResultAt, $"Nothing fills the slot '{slot}', which is the result. {cure}");
        }
        else if (type != typeof(Image) && type != typeof(Mask))
        {
            problems.Add(document.ResultAt, $"The result '{slot}' is a {Slots.Describe(type)}. Name a slot that holds a photo or a mask.");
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
            problems.Add(document.Inputs[Slots.Image].At, error.Message);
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
