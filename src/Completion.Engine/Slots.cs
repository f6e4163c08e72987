namespace Completion.Engine;

/// <summary>The slots that have flags of their own, and the words for what slots hold.</summary>
internal static class Slots
{
    public const string Image = "image", Mask = "mask", Database = "database";

    /// <summary>
    /// The slot of the photo that a mask is drawn on: <c>source</c> for <c>source-mask</c> if there is one, else <c>image</c>.
    /// </summary>
    public static string PhotoOf(string maskSlot, Func<string, bool> holdsPhoto) =>
        maskSlot.EndsWith("-mask", StringComparison.Ordinal) && holdsPhoto(maskSlot[..^5]) ? maskSlot[..^5] : Image;

    /// <summary>How to fill a slot from the command line.</summary>
    public static string Flag(string slot) => slot switch
    {
        Image or Mask => $"--{slot} FILE",
        Database => "--database FOLDER",
        _ => $"--input {slot}=FILE",
    };

    public static string Describe(Type type) =>
        type == typeof(Image) ? "photo"
        : type == typeof(IPhotoDatabase) ? "photo database"
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>)
            ? $"{Describe(type.GenericTypeArguments[0])} list"
        : Names.Canonical(type.Name).Replace('-', ' ');

    /// <summary>Whether the type implements one of the Sdk's generic slot abilities, such as <see cref="ILoadable{TSelf}"/>.</summary>
    public static bool Implements(this Type type, Type ability) =>
        type.GetInterfaces()
            .Any(face => face.IsGenericType && face.GetGenericTypeDefinition() == ability && face.GenericTypeArguments[0] == type);
}
