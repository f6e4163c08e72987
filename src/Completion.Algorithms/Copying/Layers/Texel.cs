using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Layers;

/// <summary>
/// A texel is what the search knows of a pixel: eight bytes in a ulong, so that a row of a patch is one cache line. From the
/// lowest they are luma, opacity, two of chroma, two of grain and two of relief. Relief is the local mean of √|∂x| and √|∂y|
/// of luma at the texel's own scale, and grain is the same over all finer scales. Zero stands for an unknown pixel.
/// </summary>
internal static class Texel
{
    public const ulong Unknown = 0;

    /// <summary>The bits of luma, opacity and chroma.</summary>
    public const ulong ColorBits = uint.MaxValue;

    /// <summary>Opacity is stored from 1 up, so that no known pixel is zero.</summary>
    [MethodImpl(Inline)]
    public static ulong FromColor(float red, float green, float blue, float alpha)
    {
        float luma = 0.299f * red + 0.587f * green + 0.114f * blue;
        var lanes = Vector128.Create(255 * luma, 1 + 254 * alpha, 128 + 142 * (blue - luma), 128 + 180 * (red - luma));
        return Pack(Vector128.ClampNative(lanes, Vector128.Create(0f, 1, 0, 0), Vector128.Create(255f)), default);
    }

    [MethodImpl(Inline)]
    public static int Luma(ulong texel) => (byte)texel;

    /// <summary>Luma, opacity and chroma.</summary>
    [MethodImpl(Inline)]
    public static Vector128<float> Color(ulong texel) => Vector128.ConvertToSingle(Vector128.WidenLower(Widen(texel)).AsInt32());

    /// <summary>Grain across and down, then relief across and down.</summary>
    [MethodImpl(Inline)]
    public static Vector128<float> Texture(ulong texel) => Vector128.ConvertToSingle(Vector128.WidenUpper(Widen(texel)).AsInt32());

    [MethodImpl(Inline)]
    public static float ColorDistance(ulong a, ulong b) => (Color(a) - Color(b)).AsVector4().Length();

    /// <summary>Σ weight·(a − b)², with a weight for each lane of the colour and of the texture.</summary>
    [MethodImpl(Inline)]
    public static float SquaredDistance(ulong a, ulong b, Vector128<float> colorWeights, Vector128<float> textureWeights)
    {
        Vector128<float> color = Color(a) - Color(b), texture = Texture(a) - Texture(b);
        return Vector128.Sum(colorWeights * color * color + textureWeights * texture * texture);
    }

    [MethodImpl(Inline)]
    public static ulong Pack(Vector128<float> color, Vector128<float> texture)
    {
        Vector128<float> half = Vector128.Create(0.5f);
        Vector128<int> low = Vector128.ConvertToInt32Native(color + half), high = Vector128.ConvertToInt32Native(texture + half);
        Vector128<short> lanes = Vector128.Narrow(low, high);
        return Vector128.Narrow(lanes, lanes).AsUInt64().ToScalar();
    }

    [MethodImpl(Inline)]
    private static Vector128<ushort> Widen(ulong texel) => Vector128.WidenLower(Vector128.CreateScalar(texel).AsByte());
}

/// <summary>A weighted mean of texels, in which the unknown ones do not count.</summary>
internal struct TexelMean
{
    private Vector128<float> color, texture;

    public float Weight { get; private set; }

    public readonly ulong Value
    {
        [MethodImpl(Inline)]
        get => Weight > 0 ? Texel.Pack(color / Weight, texture / Weight) : Texel.Unknown;
    }

    [MethodImpl(Inline)]
    public void Add(ulong texel, float weight = 1)
    {
        color += weight * Texel.Color(texel);
        texture += weight * Texel.Texture(texel);
        Weight += texel == Texel.Unknown ? 0 : weight;
    }
}
