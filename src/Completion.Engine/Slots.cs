namespace Completion.Engine;

/// <summary>The slots that have flags of their own, and the words for what slots hold.</summary>
internal static class Slots
{
    public const string Image = "image", Mask = "mask", Database = "database", Source = "source", SourceMask = "source-mask";

    private const string MaskSuffix = "-mask";

    /// <summary>The photo that a mask is drawn on: <c>source</c> for <c>source-mask</c> if there is one, else <c>image</c>.</summary>
    public static Image? PhotoUnder(string slot, IReadOnlyDictionary<string, object> slots)
    {
        string own = slot.EndsWith(MaskSuffix, StringComparison.Ordinal) ? slot[..^MaskSuffix.Length] : Image;
        return slots.GetValueOrDefault(own) as Image ?? slots.GetValueOrDefault(Image) as Image;
    }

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
        : type.Is(typeof(IReadOnlyList<>)) ? $"{Describe(type.GenericTypeArguments[0])} list"
        : Names.Canonical(type.Name).Replace('-', ' ');
}
