using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Completion.Sdk.Simd;

namespace Completion.Algorithms.Fills.Removal.Patches;

/// <summary>
/// What the search knows of a pixel, in eight bytes, so that a row of a patch is one cache line. From the lowest they are luma,
/// opacity, two of chroma, two of grain and two of relief (see <see cref="TextureFeatures"/>). The default is an unknown pixel.
/// </summary>
internal readonly record struct Texel(ulong Bits)
{
    public bool IsKnown => Bits != 0;

    public int Luma => (byte)Bits;

    /// <summary>Luma, opacity and chroma.</summary>
    public Vector128<float> Color { [MethodImpl(Inline)] get => Vector128.ConvertToSingle(Vector128.WidenLower(Widen()).AsInt32()); }

    /// <summary>Grain across and down, then relief across and down.</summary>
    public Vector128<float> Texture { [MethodImpl(Inline)] get => Vector128.ConvertToSingle(Vector128.WidenUpper(Widen()).AsInt32()); }

    public Vector256<float> Channels
    {
        [MethodImpl(Inline)]
        get => Vector256.ConvertToSingle(Vector256.WidenLower(Widen().ToVector256Unsafe()).AsInt32());
    }

    /// <summary>YCbCr as in JPEG. Opacity is stored from 1 up, so that no known pixel is zero.</summary>
    [MethodImpl(Inline)]
    public static Texel FromColor(float red, float green, float blue, float alpha)
    {
        float luma = Colors.Luma(red, green, blue);
        var color = Vector128.Create(255 * luma, 1 + 254 * alpha, 128 + 142 * (blue - luma), 128 + 180 * (red - luma));
        return From(Vector128.ClampNative(color, Vector128.Create(0f, 1, 0, 0), Vector128.Create(255f)), texture: default);
    }

    [MethodImpl(Inline)]
    public static Texel From(Vector128<float> color, Vector128<float> texture)
    {
        Vector128<float> half = Vector128.Create(0.5f);
        Vector128<short> lanes = Vector128.Narrow(
            Vector128.ConvertToInt32Native(color + half), Vector128.ConvertToInt32Native(texture + half));
        return new(Vector128.Narrow(lanes, lanes).AsUInt64().ToScalar());
    }

    [MethodImpl(Inline)]
    public Texel WithTexture(Vector128<float> texture) => new((uint)Bits | From(color: default, texture).Bits);

    [MethodImpl(Inline)]
    public float ColorDistance(Texel other) => (Color - other.Color).AsVector4().Length();

    /// <summary>Σ weight·(a − b)².</summary>
    [MethodImpl(Inline)]
    public float SquaredDistance(Texel other, ChannelWeights weights)
    {
        Vector128<float> color = Color - other.Color, texture = Texture - other.Texture;
        return Vector128.Sum(weights.Color * color * color + weights.Texture * texture * texture);
    }

    [MethodImpl(Inline)]
    private Vector128<ushort> Widen() => Vector128.WidenLower(Vector128.CreateScalar(Bits).AsByte());
}

/// <summary>How much a squared difference counts in each channel of a texel. All were chosen on the `object` suite.</summary>
internal readonly record struct ChannelWeights(Vector128<float> Color, Vector128<float> Texture)
{
    /// <summary>Between single texels, whose chroma and grain are noisier than a patch's.</summary>
    [MethodImpl(Inline)]
    public static ChannelWeights Pixel(float relief) => new(Pairs(1, 2), Pairs(1, relief));

    [MethodImpl(Inline)]
    public static Vector128<float> Pairs(float first, float second) => Vector128.Create(first, first, second, second);
}

/// <summary>A weighted mean of texels, in which the unknown ones do not count.</summary>
internal struct TexelMean
{
    private Vector256<float> sums;

    public float Weight { get; private set; }

    public readonly Texel Value
    {
        [MethodImpl(Inline)]
        get => Weight > 0 ? Texel.From(sums.GetLower() / Weight, sums.GetUpper() / Weight) : default;
    }

    [MethodImpl(Inline)]
    public void Add(Texel texel, float weight = 1)
    {
        sums += weight * texel.Channels;
        Weight += texel.IsKnown ? weight : 0;
    }
}
