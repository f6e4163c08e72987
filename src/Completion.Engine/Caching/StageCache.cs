using System.IO.Hashing;
using System.Text;
using Completion.Engine.Catalog;
using Completion.Engine.Planning;
using Completion.Engine.Reporting;

namespace Completion.Engine.Caching;

/// <summary>What a stage wrote, by slot, and what it said.</summary>
internal sealed record StageResults(IReadOnlyDictionary<string, object> Writes, Findings Findings);

/// <summary>
/// Lets a rerun start at the first stage whose inputs or options changed. Each stage's key is a hash of the key before it,
/// the stage with its libraries, its settings, and the content of the inputs that it can reach; no path or date enters it.
/// </summary>
internal sealed class StageCache
{
    private readonly WorkFolder work;
    private readonly IReadOnlyDictionary<string, object> slots;
    private readonly CacheFolder folder;
    private readonly SlotCodec codec = new();
    private readonly HashSet<string> unreadInputs;

    /// <summary>The key of the stage at hand; null from the first input that cannot be recognised.</summary>
    private string? key;

    public StageCache(WorkFolder work, Plan plan, IReadOnlyDictionary<string, object> slots)
    {
        (this.work, this.slots, folder) = (work, slots, new CacheFolder(work.PathOf(".cache")));
        unreadInputs = [.. plan.Inputs.Select(input => input.Slot)];

        // Every stage's pictures may show the photo.
        key = Hash([Builds.Of(typeof(StageCache).Assembly), Fingerprint(Slots.Image)]);
    }

    /// <summary>Moves on to the next stage. If its results are kept, puts its pictures back and returns the rest.</summary>
    public StageResults? Restore(Step step)
    {
        StageDefinition definition = step.Definition;
        key = Hash(
        [
            key, step.Id, definition.Name, $"{definition.Version}", Builds.Of(definition.Type.Assembly),
            .. definition.Members.Select(member => member.TextIn(step.Stage)),
            .. step.Ports.SelectMany(use => ReachableThrough(use.Slot)).SelectMany(Describe),
        ]);
        return key is null ? null : folder.Read(key, reader =>
        {
            var writes = new Dictionary<string, object>();
            for (int count = reader.ReadInt32(); count > 0; count--)
            {
                string slot = reader.ReadString();
                writes[slot] = codec.Read(reader, step.Ports.First(use => use.Port.IsWritten && use.Slot == slot).Port.SlotType);
            }

            return new StageResults(writes, FindingsCodec.Read(reader, work));
        });
    }

    /// <summary>Keeps the results of the stage at hand, if they can be stored.</summary>
    public void Store(StageResults results)
    {
        var (writes, findings) = results;
        if (key is not null && writes.Values.All(SlotCodec.CanStore))
        {
            folder.Write(key, writer =>
            {
                writer.WriteEach(writes, write =>
                {
                    writer.Write(write.Key);
                    codec.Write(writer, write.Value);
                });
                FindingsCodec.Write(writer, findings, work);
            });
        }
    }

    /// <summary>Keeps nothing of the stage at hand or of those after it, because it met something that its key does not tell.</summary>
    public void Abandon() => key = null;

    private static string? Hash(string?[] parts)
    {
        if (parts.Contains(null))
        {
            return null;
        }

        // The lengths keep "ab", "c" apart from "a", "bc".
        string joined = string.Concat(parts.Select(part => $"{part!.Length}:{part}"));
        return Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(joined)));
    }

    /// <summary>A stage can read any slot that it has a port for, even one to write, and a mask's pictures show its photo.</summary>
    private static string[] ReachableThrough(string slot) => [slot, Slots.PhotoSlotOf(slot)];

    private string?[] Describe(string slot) => [$"{slots.ContainsKey(slot)}", Fingerprint(slot)];

    /// <summary>Empty for a slot that the key already accounts for.</summary>
    private string? Fingerprint(string slot) =>
        slots.ContainsKey(slot) && unreadInputs.Remove(slot) ? codec.Fingerprint(slots[slot]) : "";
}
