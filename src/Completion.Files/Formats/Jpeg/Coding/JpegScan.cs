namespace Completion.Files;

/// <summary>A component in a scan, and the Huffman tables of its means (DC) and of its other coefficients (AC).</summary>
/// <param name="Component">Its index in the frame.</param>
/// <param name="Selector">The numbers of the two tables, in its high and its low half.</param>
/// <param name="Dc">Null if the file has not defined it.</param>
/// <param name="Ac">Likewise.</param>
internal sealed record ScanPart(int Component, byte Selector, HuffmanTable? Dc, HuffmanTable? Ac);

/// <summary>
/// One pass over the blocks of some components (ITU-T T.81, B.2.3 and annex G). A sequential JPEG's holds whole blocks. A progressive
/// one's holds a band of coefficients, and of those either the high bits or, if it refines them, one more bit.
/// </summary>
/// <param name="Parts">The components.</param>
/// <param name="First">The first coefficient of the band, in zigzag order.</param>
/// <param name="Last">Its last.</param>
/// <param name="Refines">Whether earlier scans gave the higher bits.</param>
/// <param name="LowBit">The lowest bit that it gives.</param>
/// <param name="RestartInterval">How many units lie between restart markers; 0 if there are none.</param>
/// <param name="Data">Its coded data, and the marker that ends it.</param>
internal sealed record JpegScan(
    ScanPart[] Parts, int First, int Last, bool Refines, int LowBit, int RestartInterval, ReadOnlyMemory<byte> Data)
{
    /// <summary>The most that one scan of several components may have.</summary>
    public const int MostBlocksInMcu = 10;

    /// <summary>Encoders write about ten scans. Each takes time for every block, however short it is.</summary>
    private const int MostScans = 100;

    private const int HighestLowBit = 13, NotGiven = -1;

    /// <summary>The scans of a file, which between them give every bit of every coefficient once.</summary>
    public static JpegScan[] AllIn(JpegFile file, JpegFrame frame)
    {
        var (scans, tables, interval) = (new List<JpegScan>(), new HuffmanTable?[byte.MaxValue + 1], 0);
        var lowestGiven = new Grid<int>(DctBlock.Length, frame.Components.Length, (_, _) => NotGiven);
        foreach (var (index, segment) in file.Segments.Index())
        {
            ReadOnlySpan<byte> content = segment.Content.Span;
            switch (segment.Marker)
            {
                case JpegMarker.HuffmanTable:
                    while (content is [var name, .. var rest])
                    {
                        content = rest[(tables[name] = new HuffmanTable(rest)).Bytes.Length..];
                    }

                    break;
                case JpegMarker.RestartInterval:
                    interval = (int)BigEndian.At(content, 0, 2);
                    break;
                case JpegMarker.StartOfScan:
                    int next = file.Segments.ElementAtOrDefault(index + 1)?.Position ?? file.Bytes.Length;
                    scans.Add(Read(content, frame, tables, interval, file.Bytes[(segment.Position + content.Length)..next]));
                    scans[^1].NoteBitsIn(scans.Count <= MostScans ? lowestGiven : throw JpegFrame.Damaged());
                    break;
            }
        }

        return lowestGiven.Values.ContainsAnyExcept(0) ? throw new InvalidDataException("some of its scans are missing") : [.. scans];
    }

    /// <summary>One scan that holds all of a sequential picture, and has no data yet.</summary>
    public static JpegScan Whole(JpegFrame frame)
    {
        var parts = frame.Components.Select((_, index) => new ScanPart(index, Selector: 0, Dc: null, Ac: null));
        return new([.. parts], First: 0, Last: DctBlock.Length - 1, Refines: false, LowBit: 0, RestartInterval: 0, Data: default);
    }

    /// <summary>The content of its header, with these selectors of tables.</summary>
    public byte[] Header(JpegFrame frame, Func<ScanPart, int> selector) =>
    [
        (byte)Parts.Length, .. Parts.SelectMany(part => new[] { frame.Components[part.Component].Id, (byte)selector(part) }),
        (byte)First, (byte)Last, (byte)((Refines ? LowBit + 1 : 0) << 4 | LowBit),
    ];

    private static JpegScan Read(
        ReadOnlySpan<byte> header, JpegFrame frame, HuffmanTable?[] tables, int interval, ReadOnlyMemory<byte> data)
    {
        if (header is not [var count and > 0, .. var list, var first, var last, var bits] || list.Length != 2 * count)
        {
            throw JpegFrame.Damaged();
        }

        ScanPart Part(byte[] entry) => new(
            Array.FindIndex(frame.Components, one => one.Id == entry[0]), entry[1], tables[entry[1] >> 4], tables[0x10 | entry[1] & 15]);

        // Some cameras leave the band of a sequential scan blank.
        (first, last, bits) = frame.IsProgressive ? (first, last, bits) : ((byte)0, (byte)(DctBlock.Length - 1), (byte)0);
        var (high, low) = (bits >> 4, bits & 15);
        var scan = new JpegScan([.. list.ToArray().Chunk(2).Select(Part)], first, last, Refines: high > 0, low, interval, data);
        bool hasBand = !frame.IsProgressive || (first == 0 ? last == 0 : first <= last && last < DctBlock.Length && count == 1);
        bool hasBits = low <= HighestLowBit && (high == 0 || high == low + 1);
        return hasBand && hasBits && Array.TrueForAll(scan.Parts, scan.CanRead) ? scan : throw JpegFrame.Damaged();
    }

    private bool CanRead(ScanPart part) =>
        part.Component >= 0 && (First > 0 || Refines || part.Dc is not null) && (Last == 0 || part.Ac is not null);

    private void NoteBitsIn(Grid<int> lowestGiven)
    {
        foreach (ScanPart part in Parts)
        {
            Span<int> band = lowestGiven.Row(part.Component)[First..(Last + 1)];
            if (band.ContainsAnyExcept(Refines ? LowBit + 1 : NotGiven))
            {
                throw JpegFrame.Damaged();
            }

            band.Fill(LowBit);
        }
    }
}
