namespace Completion.Sdk;

/// <summary>A stage's connection to a slot of the working set. Users can point it at another slot.</summary>
public abstract record Port
{
    private protected Port(string slot) => Slot = slot;

    /// <summary>The slot's name.</summary>
    public string Slot { get; }
}

/// <summary>Reads a slot that an input or an earlier stage must have filled.</summary>
public sealed record In<T>(string Slot) : Port(Slot)
    where T : class;

/// <summary>Reads a slot that may be empty.</summary>
public sealed record OptionalIn<T>(string Slot) : Port(Slot)
    where T : class;

/// <summary>Writes a slot.</summary>
public sealed record Out<T>(string Slot) : Port(Slot)
    where T : class;

/// <summary>Adds to a slot that holds an <see cref="IReadOnlyList{T}"/>, or nothing yet.</summary>
public sealed record AppendTo<T>(string Slot) : Port(Slot);
