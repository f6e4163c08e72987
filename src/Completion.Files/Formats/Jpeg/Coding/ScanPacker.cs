using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Completion.Files;

/// <summary>
/// Turns a scan's tokens into bytes. The file's own Huffman tables may lack a symbol that a repair needs, so it makes those that suit
/// the tokens best.
/// </summary>
internal sealed class ScanPacker
{
    private static readonly uint[] Padding = [JpegToken.Of(JpegToken.NoSymbol, size: 7, bits: 0x7F)];

    private readonly (int Code, int Length)[] codes = new (int, int)[JpegToken.NoSymbol + 1];
    private readonly Stream file;
    private readonly byte[] packed;

    /// <summary>The bits that do not fill a byte yet are the lowest of these.</summary>
    private ulong pending;
    private int pendingCount;

    private ScanPacker(Stream file, int mostTokens) => (this.file, packed) = (file, new byte[sizeof(uint) * mostTokens + sizeof(ulong)]);

    /// <summary>Writes the scan with its tables and its header.</summary>
    public static void Write(JpegFrame frame, JpegScan scan, ArraySegment<uint>[] rows, Stream file)
    {
        var (frequencies, longest) = (new int[JpegToken.SymbolOf(JpegToken.Restart) + 1], 1);
        foreach (ArraySegment<uint> row in rows)
        {
            Count(row, frequencies);
            longest = Math.Max(longest, row.Count);
        }

        var packer = new ScanPacker(file, longest);
        packer.WriteTables(frequencies);
        file.Write(JpegSegment.Of(JpegMarker.StartOfScan, scan.Header(frame, JpegToken.Selector)));
        int restarts = 0;
        foreach (ArraySegment<uint> row in rows)
        {
            ReadOnlySpan<uint> rest = row;
            for (; rest.IndexOf(JpegToken.Restart) is >= 0 and int at; rest = rest[(at + 1)..])
            {
                packer.Pack(rest[..at]);
                packer.FillByte();
                file.Write([byte.MaxValue, JpegMarker.Restart(restarts++)]);
            }

            packer.Pack(rest);
        }

        packer.FillByte();
    }

    [MethodImpl(Simd.Hot)]
    private static void Count(ReadOnlySpan<uint> tokens, int[] frequencies)
    {
        foreach (uint token in tokens)
        {
            frequencies[JpegToken.SymbolOf(token)]++;
        }
    }

    private void WriteTables(int[] frequencies)
    {
        for (int index = 0; index < JpegToken.Tables; index++)
        {
            if (frequencies.AsSpan(index * HuffmanTable.Symbols, HuffmanTable.Symbols) is var own && own.ContainsAnyExcept(0))
            {
                var table = HuffmanTable.For(own);
                table.Codes.CopyTo(codes, index * HuffmanTable.Symbols);
                file.Write(JpegSegment.Of(JpegMarker.HuffmanTable, [(byte)(index / 2 << 4 | index % 2), .. table.Bytes]));
            }
        }
    }

    /// <summary>Fills the last byte with ones.</summary>
    private void FillByte()
    {
        Pack(Padding);
        pendingCount = 0;
    }

    [MethodImpl(Simd.Hot)]
    private void Pack(ReadOnlySpan<uint> tokens)
    {
        var (held, heldCount, at) = (pending, pendingCount, 0);
        Span<byte> bytes = packed;
        foreach (uint token in tokens)
        {
            var ((code, length), size) = (codes[JpegToken.SymbolOf(token)], JpegToken.SizeOf(token));
            held = held << (length + size) | (uint)code << size | (ushort)token;
            heldCount += length + size;
            BinaryPrimitives.WriteUInt64BigEndian(bytes[at..], held << (64 - heldCount));
            (at, heldCount) = (at + (heldCount >> 3), heldCount & 7);
        }

        (pending, pendingCount) = (held, heldCount);
        Stuff(bytes[..at]);
    }

    /// <summary>Puts a zero after each 0xFF, which would else begin a marker.</summary>
    private void Stuff(ReadOnlySpan<byte> bytes)
    {
        for (; bytes.IndexOf(byte.MaxValue) is >= 0 and int at; bytes = bytes[(at + 1)..])
        {
            file.Write(bytes[..(at + 1)]);
            file.WriteByte(0);
        }

        file.Write(bytes);
    }
}
