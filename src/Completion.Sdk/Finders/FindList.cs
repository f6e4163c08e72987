using System.Collections.ObjectModel;

namespace Completion.Sdk;

/// <summary>All that a finder has found in a photo, whether it was taken or not.</summary>
public sealed class FindList : ReadOnlyCollection<Find>, IStorable<FindList>
{
    internal FindList(IEnumerable<Find> finds)
        : base([.. finds])
    {
    }

    void IStorable<FindList>.Store(BinaryWriter writer)
    {
        writer.Write(Count);
        foreach (Find find in this)
        {
            writer.WriteStorable(find.Region);
            writer.Write(find.Kind);
            writer.Write(find.Confidence);
            writer.WriteValue(find.State);
        }
    }

    static FindList IStorable<FindList>.Restore(BinaryReader reader) => new(Enumerable.Range(0, reader.ReadInt32()).Select(_ =>
        new Find(reader.ReadStorable<Mask>(), reader.ReadString(), reader.ReadDouble()) { State = reader.ReadValue<FindState>() }));

    internal IEnumerable<Find> That(FindState state) => this.Where(find => find.State == state);
}
