using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Completion.Sdk.Simd;

namespace Completion.Algorithms.Finders.Networks;

/// <summary>A layer of a convolutional network, padded with zeros.</summary>
/// <param name="Source">The map that it reads.</param>
/// <param name="Inputs">The channels that it reads.</param>
/// <param name="Side">The side of its kernel: 4 at most, and then with a stride of 2.</param>
/// <param name="Stride">By how much it shrinks the map.</param>
/// <param name="Rectifies">Whether results below zero become zero.</param>
/// <param name="Biases">One for each channel that it writes: a multiple of <see cref="MostLanes"/>.</param>
/// <param name="Weights">By row, column, input and output.</param>
internal sealed record Convolution(int Source, int Inputs, int Side, int Stride, bool Rectifies, float[] Biases, float[] Weights) : ILayer
{
    /// <summary>So many pixels of a row are computed at once, which makes it the least width of a result.</summary>
    public const int LeastWidth = 6;

    public int Outputs => Biases.Length;

    public static Convolution Read(BinaryReader reader)
    {
        float[] ReadHalves(int count)
        {
            var values = new float[count];
            TensorPrimitives.ConvertToSingle(MemoryMarshal.Cast<byte, Half>(reader.ReadBytes(2 * count)), values);
            return values;
        }

        var (source, inputs, outputs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        var (side, stride, rectifies) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32() != 0);
        return new Convolution(source, inputs, side, stride, rectifies, ReadHalves(outputs), ReadHalves(side * side * inputs * outputs));
    }

    public FeatureMap Allocate(IReadOnlyList<FeatureMap> maps) => new(maps[Source].Width / Stride, maps[Source].Height / Stride, Outputs);

    [MethodImpl(Hot)]
    public void Apply(IReadOnlyList<FeatureMap> maps, FeatureMap result)
    {
        FeatureMap source = maps[Source];
        float floor = Rectifies ? 0 : float.MinValue;
        int padding = (Side - 1) / 2;
        int reach = (Side - 1) * source.Pitch + ((LeastWidth - 1) * Stride + Side) * Inputs;
        for (int y = 0; y < result.Height; y++)
        {
            for (int left = 0; left < result.Width; left += LeastWidth)
            {
                int x = Math.Min(left, result.Width - LeastWidth);
                ReadOnlySpan<float> field = source.From(x * Stride - padding, y * Stride - padding)[..reach];
                for (int output = 0; output < Outputs; output += 2 * Lanes)
                {
                    ApplyToBlock(field, source.Pitch, output, floor, result.From(x, y)[output..]);
                }
            }
        }
    }

    /// <summary>Two vectors of outputs for six pixels: twelve sums fit in the registers, and need only eight loads a step.</summary>
    [MethodImpl(Hot)]
    private void ApplyToBlock(ReadOnlySpan<float> field, int pitch, int output, float floor, Span<float> result)
    {
        // If only one vector of outputs is left, it is computed twice.
        int gap = Math.Min(Lanes, Outputs - Lanes - output);
        Pair a = new(Biases.At(output), Biases.At(output + gap)), b = a, c = a, d = a, e = a, f = a;
        nint step = Stride * Inputs, twice = 2 * step, outputs = Outputs;
        ref float first = ref Weights[output];
        ref float second = ref Weights[output + gap];
        nint at = 0;
        for (int row = 0; row < Side; row++)
        {
            ref float near = ref Unsafe.Add(ref MemoryMarshal.GetReference(field), row * pitch);
            ref float far = ref Unsafe.Add(ref near, 3 * step);
            for (int count = Side * Inputs; count > 0; count--, at += outputs)
            {
                var weights = new Pair(Vector.LoadUnsafe(ref first, (nuint)at), Vector.LoadUnsafe(ref second, (nuint)at));
                a = a.Plus(weights, new(near));
                b = b.Plus(weights, new(Unsafe.Add(ref near, step)));
                c = c.Plus(weights, new(Unsafe.Add(ref near, twice)));
                d = d.Plus(weights, new(far));
                e = e.Plus(weights, new(Unsafe.Add(ref far, step)));
                f = f.Plus(weights, new(Unsafe.Add(ref far, twice)));
                near = ref Unsafe.Add(ref near, 1);
                far = ref Unsafe.Add(ref far, 1);
            }
        }

        var least = new Vector<float>(floor);
        var block = new Vectors(result, 0, (LeastWidth - 1) * Outputs + gap + Lanes);
        a.Store(block, 0, gap, least);
        b.Store(block, outputs, gap, least);
        c.Store(block, 2 * outputs, gap, least);
        d.Store(block, 3 * outputs, gap, least);
        e.Store(block, 4 * outputs, gap, least);
        f.Store(block, 5 * outputs, gap, least);
    }

    private readonly struct Pair(Vector<float> first, Vector<float> second)
    {
        private readonly Vector<float> first = first, second = second;

        [MethodImpl(Inline)]
        public Pair Plus(Pair weights, Vector<float> input) =>
            new(Vector.MultiplyAddEstimate(input, weights.first, first), Vector.MultiplyAddEstimate(input, weights.second, second));

        [MethodImpl(Inline)]
        public void Store(Vectors block, nint at, nint gap, Vector<float> least) =>
            (block[at], block[at + gap]) = (Vector.MaxNative(first, least), Vector.MaxNative(second, least));
    }
}
