using System.Runtime.CompilerServices;

namespace Completion.Files;

/// <summary>What reading and writing a scan share: the order of its blocks, its restarts, and what one block hands to the next.</summary>
internal abstract class ScanCoder
{
    /// <summary>The symbol for sixteen zeros (ZRL). Any other holds a run of zeros in its high half, and a size in its low one.</summary>
    protected const int SixteenZeros = 0xF0;

    /// <summary>The most bits that are handed over at once, which is as many as a number can have.</summary>
    protected const int MostBitsAtOnce = 16;

    /// <summary>The blocks of a row in the scan's order, and the part of the scan that each belongs to.</summary>
    private readonly int[] order, parts;
    private readonly int blocksBetweenRestarts;
    private int blocksLeft, blocksSinceRestart;

    protected ScanCoder(JpegFrame frame, JpegScan scan)
    {
        (Scan, IsProgressive, LowBit) = (scan, frame.IsProgressive, scan.LowBit);
        (HasDc, Refines, Means) = (scan.First == 0, scan.Refines, new int[scan.Parts.Length]);
        Band = (ulong.MaxValue << Math.Max(scan.First, 1)) & Through(scan.Last);
        List<int> indices = [], owners = [];
        void Append(int part, int left, int count)
        {
            int component = scan.Parts[part].Component;
            for (int i = 0; i < count * frame.Components[component].Down; i++)
            {
                indices.Add(frame.IndexOf(component, left + i % count, i / count));
                owners.Add(part);
            }
        }

        if (scan.Parts is [{ Component: var only }])
        {
            // A lone component goes block by block, and leaves out those that only fill up the last MCUs.
            Rect block = frame.BlockArea(only);
            var (across, down) = ((frame.Width + block.Width - 1) / block.Width, (frame.Height + block.Height - 1) / block.Height);
            Append(part: 0, left: 0, across);
            (blocksLeft, blocksBetweenRestarts) = (across * down, scan.RestartInterval);
        }
        else
        {
            for (int i = 0; i < frame.Columns * scan.Parts.Length; i++)
            {
                var (column, part) = Math.DivRem(i, scan.Parts.Length);
                int across = frame.Components[scan.Parts[part].Component].Across;
                Append(part, column * across, across);
            }

            (blocksLeft, blocksBetweenRestarts) = (indices.Count * frame.Rows, scan.RestartInterval * (indices.Count / frame.Columns));
        }

        (order, parts) = ([.. indices], [.. owners]);
    }

    protected JpegScan Scan { get; }

    protected bool IsProgressive { get; }

    protected bool HasDc { get; }

    protected bool Refines { get; }

    protected int LowBit { get; }

    /// <summary>A bit for each AC coefficient that the scan holds.</summary>
    protected ulong Band { get; }

    /// <summary>For each part, the DC coefficient of its last block, from which the next is predicted.</summary>
    protected int[] Means { get; private set; }

    /// <summary>A number of blocks that have no further new coefficient in the band (EOBRUN).</summary>
    protected int EndRun { get; set; }

    /// <summary>Goes to where another coder of the same scan stands, between two rows.</summary>
    public void StandAt(ScanCoder other) =>
        (blocksLeft, blocksSinceRestart, Means) = (other.blocksLeft, other.blocksSinceRestart, (int[])other.Means.Clone());

    /// <summary>Steps to the scan's i-th block of this row, if there is one, and gives its index in the row and its part.</summary>
    [MethodImpl(Simd.Inline)]
    public bool TryStep(int i, out int index, out int part)
    {
        if (i == order.Length || blocksLeft-- <= 0)
        {
            (index, part) = (0, 0);
            return false;
        }

        if (blocksBetweenRestarts > 0 && blocksSinceRestart++ == blocksBetweenRestarts)
        {
            Restart();
            Array.Clear(Means);
            (blocksSinceRestart, EndRun) = (1, 0);
        }

        (index, part) = (order[i], parts[i]);
        return true;
    }

    /// <summary>A bit for each coefficient up to and including one.</summary>
    [MethodImpl(Simd.Inline)]
    protected static ulong Through(int place) => (2UL << place) - 1;

    [MethodImpl(Simd.Inline)]
    protected static ulong WithoutLowest(ulong bits, int count)
    {
        for (; count > 0; count--)
        {
            bits &= bits - 1;
        }

        return bits;
    }

    protected abstract void Restart();
}
