namespace Completion.Files;

/// <summary>
/// A Huffman symbol that has no code yet, with the bits that follow it. From the highest, it has 11 bits of symbol, and 5 that count
/// the bits in the lowest 16. Symbols are numbered through two DC tables and then two AC tables.
/// </summary>
internal static class JpegToken
{
    /// <summary>One more symbol stands before bits that need none.</summary>
    public const int Tables = 4, NoSymbol = Tables * HuffmanTable.Symbols;

    /// <summary>Stands for a restart marker.</summary>
    public const uint Restart = (NoSymbol + 1U) << 21;

    public static uint Of(int symbol, int size, int bits) => (uint)(symbol << 21 | size << 16 | bits);

    public static uint SymbolOf(uint token) => token >> 21;

    public static int SizeOf(uint token) => (int)(token >> 16) & 31;

    /// <summary>The tables that a part is written with. Every decoder has room for two of each kind.</summary>
    public static int Selector(ScanPart part) => Math.Min(part.Selector >> 4, 1) << 4 | Math.Min(part.Selector & 15, 1);
}
