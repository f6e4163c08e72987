namespace Completion.Engine;

/// <summary>The slots that the program itself fills or reads, and the words for what slots hold.</summary>
internal static class Slots
{
    public const string Image = "image", Mask = "mask", Database = "database", Source = "source", SourceMask = "source-mask";

    public const string Candidates = "candidates", Truth = "truth", Model = "model";

    private const string MaskSuffix = "-mask";

    /// <summary>The photo that a mask is drawn on: <c>source</c> for <c>source-mask</c> if there is one, else <c>image</c>.</summary>
    public static Image? PhotoUnder(string slot, IReadOnlyDictionary<string, object> slots) =>
        slots.GetValueOrDefault(PhotoSlotOf(slot)) as Image ?? slots.GetValueOrDefault(Image) as Image;

    public static string PhotoSlotOf(string slot) =>
        slot.EndsWith(MaskSuffix, StringComparison.Ordinal) ? slot[..^MaskSuffix.Length] : Image;

    /// <summary>Whether a file can fill a slot of this type.</summary>
    public static bool CanLoad(Type type) => CanSave(type) || type == typeof(IPhotoDatabase) || type.Implements(typeof(ILoadable<>));

    /// <summary>Whether a slot of this type can be the result.</summary>
    public static bool CanSave(Type type) => type == typeof(Image) || type == typeof(Mask);

    public static string Describe(Type type) =>
        type == typeof(Image) ? "photo"
        : type == typeof(IPhotoDatabase) ? "photo database"
        : type.Is(typeof(IReadOnlyList<>)) ? $"{Describe(type.GenericTypeArguments[0])} list"
        : Names.Canonical(type.Name).Replace('-', ' ');
}
