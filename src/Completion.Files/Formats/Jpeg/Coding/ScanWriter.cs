using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Files;

/// <summary>Encodes blocks as the <see cref="JpegToken"/>s of a scan like a given one (ITU-T T.81, F.1.2 and G.1.2).</summary>
internal sealed class ScanWriter(JpegFrame frame, JpegScan scan, int capacity) : ScanCoder(frame, scan)
{
    private const int LongestEndRun = 0x7FFF;

    private uint[] tokens = GC.AllocateUninitializedArray<uint>(capacity + 1);
    private int rowStart, tokenCount;

    /// <summary>Where the symbols of each part's tables begin.</summary>
    private readonly int[] dcStarts = Array.ConvertAll(scan.Parts, part => (JpegToken.Selector(part) >> 4) * HuffmanTable.Symbols);
    private readonly int[] acStarts = Array.ConvertAll(scan.Parts, part => (2 + (JpegToken.Selector(part) & 15)) * HuffmanTable.Symbols);

    /// <summary>The token that is kept free for the end run, which stands before the bits of its blocks.</summary>
    private int endRunToken;

    /// <summary>The tokens since the last call. No end run goes on past them, so a row can be replaced by itself.</summary>
    public ArraySegment<uint> EndRow()
    {
        CloseEndRun(part: 0);
        var row = new ArraySegment<uint>(tokens, rowStart, tokenCount - rowStart);
        rowStart = tokenCount;
        return row;
    }

    /// <summary>Writes the scan's share of the next row of MCUs.</summary>
    [MethodImpl(Simd.Hot)]
    public void WriteRow(DctBlock[] row)
    {
        for (int i = 0; TryStep(i, out int index, out int part); i++)
        {
            if (HasDc)
            {
                WriteDc(row[index][0] >> LowBit, part);
            }

            if (Band != 0 && Refines)
            {
                RefineBand(ref row[index], part);
            }
            else if (Band != 0)
            {
                WriteBand(ref row[index], part);
            }
        }
    }

    /// <summary>Writes a DC coefficient that has been shifted down to the scan's lowest bit.</summary>
    [MethodImpl(Simd.Inline)]
    public void WriteDc(int value, int part)
    {
        if (Refines)
        {
            WriteBits(value & 1, 1);
            return;
        }

        int difference = value - Means[part], size = SizeOf(Math.Abs(difference));
        Add(JpegToken.Of(dcStarts[part] + size, size, BitsOf(Math.Abs(difference), size, sign: difference >> 31)));
        Means[part] = value;
    }

    [MethodImpl(Simd.Inline)]
    public void WriteAc(int symbol, int bits, int part)
    {
        CloseEndRun(part);
        Add(JpegToken.Of(acStarts[part] + symbol, symbol & 15, bits));
    }

    [MethodImpl(Simd.Inline)]
    public void WriteBits(int bits, int count) => Add(JpegToken.Of(JpegToken.NoSymbol, count, bits));

    /// <summary>Says that the rest of a block's band has no new coefficient.</summary>
    [MethodImpl(Simd.Inline)]
    public void ExtendEndRun(int part)
    {
        if (EndRun++ == 0)
        {
            endRunToken = tokenCount;
            Add(0);
        }

        if (!IsProgressive || EndRun == LongestEndRun)
        {
            CloseEndRun(part);
        }
    }

    protected override void Restart()
    {
        CloseEndRun(part: 0);
        Add(JpegToken.Restart);
    }

    private static int SizeOf(int magnitude) => BitOperations.Log2((uint)(2 * magnitude + 1));

    /// <summary>A number's bits are inverted if its sign is −1 and not 0.</summary>
    private static int BitsOf(int magnitude, int size, int sign) => (magnitude ^ sign) & ((1 << size) - 1);

    [MethodImpl(Simd.Inline)]
    private void WriteBand(ref DctBlock block, int part)
    {
        int next = Math.Max(Scan.First, 1);
        for (ulong places = block.AtLeast(1 << LowBit) & Band; places != 0; places &= places - 1)
        {
            int k = BitOperations.TrailingZeroCount(places), run = k - next;
            for (; run > 15; run -= 16)
            {
                WriteAc(SixteenZeros, 0, part);
            }

            int sign = block[k] >> 31, magnitude = ((block[k] ^ sign) - sign) >> LowBit, size = SizeOf(magnitude);
            WriteAc(run << 4 | size, BitsOf(magnitude, size, sign), part);
            next = k + 1;
        }

        if (next <= Scan.Last)
        {
            ExtendEndRun(part);
        }
    }

    /// <summary>The mirror of <see cref="ScanReader"/>'s.</summary>
    [MethodImpl(Simd.Inline)]
    private void RefineBand(ref DctBlock block, int part)
    {
        ulong known = block.AtLeast(2 << LowBit) & Band, zeros = Band & ~known, fresh = block.AtLeast(1 << LowBit) & zeros;
        while (fresh != 0)
        {
            int k = BitOperations.TrailingZeroCount(fresh), run = BitOperations.PopCount(zeros & Through(k)) - 1;
            if (run > 15)
            {
                k = BitOperations.TrailingZeroCount(WithoutLowest(zeros, 15));
                WriteAc(SixteenZeros, 0, part);
            }
            else
            {
                WriteAc(run << 4 | 1, block[k] > 0 ? 1 : 0, part);
            }

            Correct(ref block, known & Through(k));
            (known, zeros, fresh) = (known & ~Through(k), zeros & ~Through(k), fresh & ~Through(k));
        }

        if ((known | zeros) != 0)
        {
            ExtendEndRun(part);
            Correct(ref block, known);
        }
    }

    [MethodImpl(Simd.Inline)]
    private void Correct(ref DctBlock block, ulong places)
    {
        while (places != 0)
        {
            int size = 0, bits = 0;
            for (; places != 0 && size < MostBitsAtOnce; places &= places - 1, size++)
            {
                bits = bits << 1 | Math.Abs((int)block[BitOperations.TrailingZeroCount(places)]) >> LowBit & 1;
            }

            WriteBits(bits, size);
        }
    }

    [MethodImpl(Simd.Inline)]
    private void CloseEndRun(int part)
    {
        if (EndRun > 0)
        {
            int size = BitOperations.Log2((uint)EndRun);
            (tokens[endRunToken], EndRun) = (JpegToken.Of(acStarts[part] + (size << 4), size, EndRun - (1 << size)), 0);
        }
    }

    [MethodImpl(Simd.Inline)]
    private void Add(uint token)
    {
        if (tokenCount == tokens.Length)
        {
            Array.Resize(ref tokens, 2 * tokenCount);
        }

        tokens[tokenCount++] = token;
    }
}
