namespace Completion.Files;

/// <summary>
/// A JPEG's coded data, read through once. It keeps where each row of MCUs begins and the row's tokens, so that any part of the
/// picture can be decoded or replaced without the rest. It never changes.
/// </summary>
internal sealed class JpegTranscript
{
    private readonly JpegScan[] scans;

    /// <summary>For each row, a reader of each scan that stands at its start.</summary>
    private readonly ScanReader[][] bookmarks;
    private readonly JpegBuilder tokens;

    /// <exception cref="InvalidDataException">Its blocks cannot be read. The message says why.</exception>
    public JpegTranscript(JpegFile file)
    {
        (File, Frame) = (file, JpegFrame.Of(file));
        scans = JpegScan.AllIn(file, Frame);
        (bookmarks, tokens) = (new ScanReader[Frame.Rows][], new JpegBuilder(Frame, scans, expectsAllRows: true));
        ScanReader[] readers = Array.ConvertAll(scans, scan => new ScanReader(Frame, scan));
        var unused = new DctBlock[Frame.BlocksInRow];
        for (int index = 0; index < Frame.Rows; index++)
        {
            bookmarks[index] = Array.ConvertAll(readers, reader => reader.Fork());
            ScanReader.ReadRow(readers, unused, copies: tokens.Writers);
            tokens.EndRow(index);
        }

        IsFlawless = file.IsTight && Array.TrueForAll(readers, reader => reader.HasUsedAllData);
    }

    public JpegFile File { get; }

    public JpegFrame Frame { get; }

    /// <summary>Whether no byte is left over, which would be a sign of damage.</summary>
    public bool IsFlawless { get; }

    /// <summary>A sequential JPEG of a rectangle of MCUs, which must fit in one scan.</summary>
    public byte[] Crop(Rect mcus)
    {
        Rect area = Frame.AreaOf(mcus);
        var part = new JpegFrame(JpegMarker.Extended, area.Width, area.Height, Frame.Components, Frame.Steps);
        var builder = new JpegBuilder(part, [JpegScan.Whole(part)], expectsAllRows: false);
        var (row, kept) = (new DctBlock[Frame.BlocksInRow], new DctBlock[part.BlocksInRow]);
        for (int index = 0; index < mcus.Height; index++)
        {
            Read(mcus.Y + index, row);
            Array.Copy(row, Frame.BlocksInMcu * mcus.X, kept, 0, kept.Length);
            builder.Write(index, kept);
        }

        return builder.ToFile(File.Segments.Where(segment => segment.Marker is JpegMarker.App0 or JpegMarker.App14));
    }

    /// <summary>The picture, with those rows painted and coded again that hold a change.</summary>
    public JpegBuilder Repaint(Mask changes, BlockPainter painter)
    {
        var (builder, row) = (tokens.Copy(), new DctBlock[Frame.BlocksInRow]);
        bool followsChange = false;
        for (int index = 0; index < Frame.Rows; index++)
        {
            bool isChanged = changes.Touches(Frame.RowArea(index));
            for (int scan = 0; isChanged && !followsChange && scan < scans.Length; scan++)
            {
                builder.Writers[scan].StandAt(bookmarks[index][scan]);
            }

            // A row's first DC coefficients are coded as steps from the last of the row before.
            if (isChanged || followsChange)
            {
                Read(index, row);
                painter.Repaint(row, index);
                builder.Write(index, row);
            }

            followsChange = isChanged;
        }

        return builder;
    }

    private void Read(int index, DctBlock[] row)
    {
        Array.Clear(row);
        ScanReader.ReadRow(Array.ConvertAll(bookmarks[index], reader => reader.Fork()), row);
    }
}
