using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Files;

/// <summary>
/// Decodes a scan into blocks that hold what earlier scans gave (ITU-T T.81, F.2.2 and G.2). It refuses whatever a viewer would have
/// to guess at, since we could not know that we guess alike.
/// </summary>
internal sealed class ScanReader : ScanCoder
{
    /// <summary>No coefficient may have more bits. Those of a sound file have 11 at most.</summary>
    private const int MostBits = 14;

    /// <summary>More bytes than one block can take, so that the end of the data need only be checked after each.</summary>
    private const int Padding = 512;

    /// <summary>The coded data without its stuffed bytes and markers, and where each restart interval ends in it.</summary>
    private readonly byte[] data;
    private readonly List<int> ends = [];
    private readonly HuffmanTable[] acTables;

    /// <summary>In bits.</summary>
    private long position, end;
    private int interval;
    private bool hasSkippedData;

    public ScanReader(JpegFrame frame, JpegScan scan)
        : base(frame, scan)
    {
        acTables = Array.ConvertAll(scan.Parts, part => part.Ac!);
        ReadOnlySpan<byte> rest = scan.Data.Span;
        data = new byte[rest.Length + Padding];
        int length = 0;
        for (bool goesOn = true; goesOn;)
        {
            int plain = rest.IndexOf(byte.MaxValue) is >= 0 and int found ? found : rest.Length;
            rest[..plain].CopyTo(data.AsSpan(length));
            length += plain;
            rest = rest[plain..].TrimStart(byte.MaxValue);
            goesOn = rest is [var marker, ..] && (marker == 0 || marker == JpegMarker.Restart(ends.Count));
            if (rest is [0, ..])
            {
                data[length++] = byte.MaxValue;
            }
            else
            {
                ends.Add(length);
            }

            rest = goesOn ? rest[1..] : rest;
        }

        // The marker that ends the scan is followed by the next segment's length at most.
        hasSkippedData = rest is not ([JpegMarker.EndOfImage] or [_, _, _]);
        end = 8L * ends[0];
    }

    /// <summary>Whether it stands at the end of the data, and has passed over none.</summary>
    public bool HasUsedAllData => !hasSkippedData && end - position < 8 && interval == ends.Count - 1;

    /// <summary>Reads the next row of MCUs from all scans: into blocks that are zero or, if it stays as it is, into writers.</summary>
    public static void ReadRow(ScanReader[] readers, DctBlock[] row, ScanWriter[]? copies = null)
    {
        var nonzero = new ulong[row.Length];
        for (int scan = 0; scan < readers.Length; scan++)
        {
            readers[scan].ReadRow(row, nonzero, copies?[scan]);
        }
    }

    /// <summary>Another reader, which goes on from here by itself.</summary>
    public ScanReader Fork()
    {
        var fork = (ScanReader)MemberwiseClone();
        fork.StandAt(this);
        return fork;
    }

    protected override void Restart()
    {
        hasSkippedData |= end - position >= 8;
        (position, end) = (end, ++interval < ends.Count ? 8L * ends[interval] : throw JpegFrame.Damaged());
    }

    /// <summary>Reads this scan's share of the row.</summary>
    /// <param name="row">The blocks.</param>
    /// <param name="nonzero">For each block, a bit for each AC coefficient that the scans so far have shown not to be zero.</param>
    /// <param name="copy">The writer, if there is one. Then the blocks are not used.</param>
    [MethodImpl(Simd.Hot)]
    private void ReadRow(DctBlock[] row, ulong[] nonzero, ScanWriter? copy)
    {
        for (int i = 0; TryStep(i, out int index, out int part); i++)
        {
            copy?.TryStep(i, out _, out _);
            if (HasDc)
            {
                ReadDc(ref row[index], part, copy);
            }

            if (Band != 0 && Refines)
            {
                RefineBand(ref row[index], ref nonzero[index], part, copy);
            }
            else if (Band != 0)
            {
                ReadBand(ref row[index], ref nonzero[index], part, copy);
            }

            if (position > end)
            {
                throw JpegFrame.Damaged();
            }
        }
    }

    /// <summary>A negative number is stored less 1, so its bits begin with a zero.</summary>
    [MethodImpl(Simd.Inline)]
    private static int Signed(int bits, int size) => bits - ((1 << size) - 1 & (2 * bits - (1 << size)) >> 31);

    [MethodImpl(Simd.Inline)]
    private static int Highest(ulong bits, int count) => (int)(bits >> 1 >> (63 - count));

    [MethodImpl(Simd.Inline)]
    private void ReadDc(ref DctBlock block, int part, ScanWriter? copy)
    {
        int size = 0, value = Refines ? Bits(1) : Means[part] += Signed(ReadSymbol(Scan.Parts[part].Dc!, out size), size);
        if (size > 15 || Math.Abs(value) >= 1 << (MostBits - LowBit))
        {
            throw JpegFrame.Damaged();
        }

        if (copy is null)
        {
            block[0] |= (short)(value << LowBit);
        }

        copy?.WriteDc(value, part);
    }

    [MethodImpl(Simd.Inline)]
    private void ReadBand(ref DctBlock block, ref ulong nonzero, int part, ScanWriter? copy)
    {
        for (int k = Math.Max(Scan.First, 1); k <= Scan.Last && TryReadAc(part, out int symbol, out int bits); k++)
        {
            k += symbol >> 4;
            if (k > Scan.Last || (symbol & 15) > MostBits - LowBit)
            {
                throw JpegFrame.Damaged();
            }

            Put(ref block, ref nonzero, k, symbol, bits, part, copy);
        }

        PassEnd(part, copy);
    }

    /// <summary>Runs count only the coefficients that are still zero. Each of the others that is passed gets one more bit.</summary>
    [MethodImpl(Simd.Inline)]
    private void RefineBand(ref DctBlock block, ref ulong nonzero, int part, ScanWriter? copy)
    {
        ulong known = nonzero & Band, zeros = Band & ~known;
        while ((known | zeros) != 0 && TryReadAc(part, out int symbol, out int bits))
        {
            zeros = WithoutLowest(zeros, symbol >> 4);
            int k = zeros != 0 && (symbol & 15) <= 1 ? BitOperations.TrailingZeroCount(zeros) : throw JpegFrame.Damaged();
            Put(ref block, ref nonzero, k, symbol, bits, part, copy);
            Correct(ref block, known & Through(k), copy);
            (known, zeros) = (known & ~Through(k), zeros & ~Through(k));
        }

        PassEnd(part, copy);
        Correct(ref block, known, copy);
    }

    [MethodImpl(Simd.Inline)]
    private void Put(ref DctBlock block, ref ulong nonzero, int k, int symbol, int bits, int part, ScanWriter? copy)
    {
        nonzero |= (symbol == SixteenZeros ? 0UL : 1UL) << k;
        if (copy is null)
        {
            block[k] = (short)(Signed(bits, symbol & 15) << LowBit);
        }

        copy?.WriteAc(symbol, bits, part);
    }

    [MethodImpl(Simd.Inline)]
    private void Correct(ref DctBlock block, ulong places, ScanWriter? copy)
    {
        for (int left = BitOperations.PopCount(places); left > 0; left -= MostBitsAtOnce)
        {
            int count = Math.Min(left, MostBitsAtOnce), bits = Bits(count);
            copy?.WriteBits(bits, count);
            for (; copy is null && count-- > 0; places &= places - 1)
            {
                ref short coefficient = ref block[BitOperations.TrailingZeroCount(places)];
                coefficient += (short)((coefficient >> 15 | 1) * (bits >> count & 1) << LowBit);
            }
        }
    }

    [MethodImpl(Simd.Inline)]
    private void PassEnd(int part, ScanWriter? copy)
    {
        if (EndRun > 0)
        {
            EndRun--;
            copy?.ExtendEndRun(part);
        }
    }

    /// <summary>Reads a symbol and its bits. False if the block lies in an end run, or begins one.</summary>
    [MethodImpl(Simd.Inline)]
    private bool TryReadAc(int part, out int symbol, out int bits)
    {
        symbol = 0;
        bits = EndRun > 0 ? 0 : ReadSymbol(acTables[part], out symbol);
        if (EndRun == 0 && (symbol & 15) == 0 && symbol != SixteenZeros)
        {
            EndRun = IsProgressive || symbol == 0 ? (1 << (symbol >> 4)) + Bits(symbol >> 4) : throw JpegFrame.Damaged();
        }

        return EndRun == 0;
    }

    /// <summary>Reads a symbol, and gives the bits after it, whose number is its low half.</summary>
    [MethodImpl(Simd.Inline)]
    private int ReadSymbol(HuffmanTable table, out int symbol)
    {
        ulong next = Peek();
        (symbol, int length) = table.Decode(next);
        position += length + (symbol & 15);
        return Highest(next << length, symbol & 15);
    }

    [MethodImpl(Simd.Inline)]
    private int Bits(int count)
    {
        int bits = Highest(Peek(), count);
        position += count;
        return bits;
    }

    [MethodImpl(Simd.Inline)]
    private ulong Peek() => BinaryPrimitives.ReadUInt64BigEndian(data.AsSpan((int)(position >> 3), sizeof(ulong))) << (int)(position & 7);
}
