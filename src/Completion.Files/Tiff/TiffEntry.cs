using System.Buffers.Binary;

namespace Completion.Files;

/// <summary>The types of a <see cref="TiffEntry"/>'s values.</summary>
internal enum TiffType : ushort
{
    Byte = 1,
    Ascii,
    Short,
    Long,
    Rational,
    SignedByte,
    Undefined,
    SignedShort,
    SignedLong,
    SignedRational,
    Float,
    Double,
    Directory,
}

/// <summary>A tag of a <see cref="TiffDirectory"/> and its values, which are held little-endian whatever the file's order.</summary>
internal sealed record TiffEntry(Tag Tag, TiffType Type, byte[] Value)
{
    /// <summary>Where the values lay in the stream that they were read from.</summary>
    public long Position { get; init; }

    /// <summary>The directory that it points to, for the EXIF, GPS and interoperability tags.</summary>
    public List<TiffEntry>? Children { get; init; }

    /// <summary>The value, if it is one whole number, and else 0.</summary>
    public uint Number => ToNumber(Value);

    public static TiffEntry Of(Tag tag, uint number) => new(tag, TiffType.Long, BitConverter.GetBytes(number));

    public static uint ToNumber(ReadOnlySpan<byte> value) => value.Length switch
    {
        2 => BinaryPrimitives.ReadUInt16LittleEndian(value),
        4 => BinaryPrimitives.ReadUInt32LittleEndian(value),
        _ => 0,
    };

    public static int SizeOf(TiffType type) => type switch
    {
        TiffType.Short or TiffType.SignedShort => 2,
        TiffType.Long or TiffType.SignedLong or TiffType.Float or TiffType.Directory => 4,
        TiffType.Rational or TiffType.SignedRational or TiffType.Double => 8,
        _ => 1,
    };

    /// <summary>Turns values from one byte order into the other. A fraction's two halves keep their places.</summary>
    public static void SwapBytes(Span<byte> values, TiffType type)
    {
        int word = type is TiffType.Rational or TiffType.SignedRational ? 4 : SizeOf(type);
        for (int i = 0; i < values.Length; i += word)
        {
            values.Slice(i, word).Reverse();
        }
    }
}
