namespace Completion.Sdk;

/// <summary>Stores a value as a part of another. A public type hides its members of <see cref="IStorable{TSelf}"/>.</summary>
internal static class Storables
{
    public static void WriteStorable<T>(this BinaryWriter writer, T value)
        where T : IStorable<T> => value.Store(writer);

    public static T ReadStorable<T>(this BinaryReader reader)
        where T : IStorable<T> => T.Restore(reader);
}
