using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Completion.Algorithms.Imaging;

/// <summary>Whole-grid logic on marks. Each makes a new grid.</summary>
internal static class Marks
{
    public static Grid<bool> Or(this Grid<bool> first, Grid<bool> second)
    {
        var either = new Grid<bool>(first.Width, first.Height);
        TensorPrimitives.BitwiseOr<byte>(Bytes(first), Bytes(second), Bytes(either));
        return either;
    }

    public static Grid<bool> And(this Grid<bool> first, Grid<bool> second)
    {
        var both = new Grid<bool>(first.Width, first.Height);
        TensorPrimitives.BitwiseAnd<byte>(Bytes(first), Bytes(second), Bytes(both));
        return both;
    }

    public static Grid<bool> Not(this Grid<bool> marks)
    {
        var others = new Grid<bool>(marks.Width, marks.Height);
        TensorPrimitives.Xor<byte>(Bytes(marks), 1, Bytes(others));
        return others;
    }

    /// <summary>Marks each 2×2 block that holds at least <paramref name="least"/> marks.</summary>
    [MethodImpl(Simd.Hot)]
    public static Grid<bool> Halve(this Grid<bool> fine, int least)
    {
        var coarse = new Grid<bool>((fine.Width + 1) / 2, (fine.Height + 1) / 2);
        for (int y = 0; y < coarse.Height; y++)
        {
            ReadOnlySpan<byte> upper = MemoryMarshal.AsBytes(fine.Row(2 * y));
            ReadOnlySpan<byte> lower = MemoryMarshal.AsBytes(fine.Row(Math.Min(2 * y + 1, fine.Height - 1)));
            for (int x = 0; x < coarse.Width; x++)
            {
                int left = 2 * x, right = Math.Min(left + 1, upper.Length - 1);
                coarse[x, y] = upper[left] + upper[right] + lower[left] + lower[right] >= least;
            }
        }

        return coarse;
    }

    private static Span<byte> Bytes(Grid<bool> marks) => MemoryMarshal.AsBytes(marks.Values.AsSpan());
}
