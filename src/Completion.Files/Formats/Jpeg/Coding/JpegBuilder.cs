namespace Completion.Files;

/// <summary>Gathers a picture's rows of MCUs, as blocks or as the tokens of another file, and makes a JPEG of them.</summary>
internal sealed class JpegBuilder(JpegFrame frame, JpegScan[] scans, bool expectsAllRows)
{
    /// <summary>For each scan, the tokens of each row.</summary>
    private readonly ArraySegment<uint>[][] tokens = Array.ConvertAll(scans, _ => new ArraySegment<uint>[frame.Rows]);

    /// <summary>A file has up to about two tokens a byte.</summary>
    public ScanWriter[] Writers { get; } =
        Array.ConvertAll(scans, scan => new ScanWriter(frame, scan, capacity: expectsAllRows ? 2 * scan.Data.Length : 0));

    /// <summary>Codes the row that the writers stand at.</summary>
    public void Write(int index, DctBlock[] row)
    {
        Array.ForEach(Writers, writer => writer.WriteRow(row));
        EndRow(index);
    }

    /// <summary>Keeps as a row what the writers have been given since the last one.</summary>
    public void EndRow(int index)
    {
        for (int scan = 0; scan < scans.Length; scan++)
        {
            tokens[scan][index] = Writers[scan].EndRow();
        }
    }

    /// <summary>A builder that has the same rows, any of which may be written again.</summary>
    public JpegBuilder Copy()
    {
        var copy = new JpegBuilder(frame, scans, expectsAllRows: false);
        for (int scan = 0; scan < scans.Length; scan++)
        {
            tokens[scan].CopyTo(copy.tokens[scan], 0);
        }

        return copy;
    }

    /// <summary>The file, with these segments before its picture.</summary>
    public byte[] ToFile(IEnumerable<JpegSegment> segments)
    {
        var packed = new MemoryStream[scans.Length];
        Cores.For(scans.Length, i =>
        {
            packed[i] = new MemoryStream(scans[i].Data.Length);
            if (scans[i].RestartInterval != (i == 0 ? 0 : scans[i - 1].RestartInterval))
            {
                packed[i].Write(JpegSegment.Of(JpegMarker.RestartInterval, BigEndian.Of16(scans[i].RestartInterval)));
            }

            ScanPacker.Write(frame, scans[i], tokens[i], packed[i]);
        });

        byte[] head = [0xFF, JpegMarker.StartOfImage, .. JpegSegment.Join(segments), .. frame.ToSegments()];
        using var file = new MemoryStream(head.Length + packed.Sum(scan => (int)scan.Length) + 2);
        file.Write(head);
        Array.ForEach(packed, scan => scan.WriteTo(file));
        file.Write([0xFF, JpegMarker.EndOfImage]);
        return file.GetBuffer();
    }
}
