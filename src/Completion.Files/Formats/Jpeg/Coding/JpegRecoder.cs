namespace Completion.Files;

/// <summary>Writes a changed JPEG from the blocks of its original. Those without a changed pixel keep their coefficients.</summary>
internal static class JpegRecoder
{
    /// <summary>Recodes one grey pixel. Compiling the code takes as long as recoding 12 megapixels, and can be done beforehand.</summary>
    public static void WarmUp()
    {
        var frame = new JpegFrame(JpegMarker.Baseline, 1, 1, [new(Id: 1, 1, 1, Table: 0)], [[.. Enumerable.Repeat(1, DctBlock.Length)]]);
        var builder = new JpegBuilder(frame, [JpegScan.Whole(frame)], expectsAllRows: false);
        builder.Write(0, new DctBlock[1]);
        var pixel = new Image(1, 1, channels: 1, depth: 8, new byte[1]);
        Recode(new JpegFile(builder.ToFile([])), FrameChange.MarginsOf(pixel), pixel, new Mask(1, 1, [pixel.Frame]), _ => false);
    }

    /// <summary>The picture, with no metadata but what says which colours its components hold, and the given segments.</summary>
    /// <param name="original">The file.</param>
    /// <param name="move">How its picture got into the frame of the pixels.</param>
    /// <param name="pixels">Its grey, RGB or CMYK samples as they are now.</param>
    /// <param name="changes">The pixels that are not the original's.</param>
    /// <param name="isKept">Chooses segments of the original.</param>
    /// <param name="transcript">The original's, if it has been made already.</param>
    /// <exception cref="InvalidDataException">The blocks cannot be kept. The message says why, as a clause about the original.</exception>
    public static (byte[] File, bool AllowsJfif) Recode(
        JpegFile original, FrameChange move, Image pixels, Mask changes, Predicate<JpegSegment> isKept, JpegTranscript? transcript = null)
    {
        var stored = JpegFrame.Of(original);
        if ((stored.Width, stored.Height) != move.OldSize || stored.Components.Length != pixels.PixelBytes)
        {
            throw new InvalidDataException("its size or its channels have changed");
        }

        var (mover, colors) = (new BlockMover(stored, move), JpegColors.Of(original, stored));
        var painter = new BlockPainter(mover.Frame, colors, pixels, changes);
        JpegBuilder picture = move.IsNone
            ? (transcript ?? new JpegTranscript(original)).Repaint(changes, painter)
            : Move(stored, JpegScan.AllIn(original, stored), mover, painter);
        var kept = original.Segments.Where(segment => isKept(segment) || (!colors.AllowsJfif && JpegColors.IsAdobes(segment)));
        return (picture.ToFile(kept), colors.AllowsJfif);
    }

    /// <summary>Any block may go anywhere, so all are held at once.</summary>
    private static JpegBuilder Move(JpegFrame stored, JpegScan[] scans, BlockMover mover, BlockPainter painter)
    {
        ScanReader[] readers = Array.ConvertAll(scans, scan => new ScanReader(stored, scan));
        var all = new DctBlock[stored.Rows][];
        for (int index = 0; index < all.Length; index++)
        {
            all[index] = new DctBlock[stored.BlocksInRow];
            ScanReader.ReadRow(readers, all[index]);
        }

        var (builder, row) = (new JpegBuilder(mover.Frame, scans, expectsAllRows: true), new DctBlock[mover.Frame.BlocksInRow]);
        for (int index = 0; index < mover.Frame.Rows; index++)
        {
            Array.Clear(row);
            DctBlock[] blocks = mover.Gather(all, index, row);
            painter.Repaint(blocks, index);
            builder.Write(index, blocks);
        }

        return builder;
    }
}
