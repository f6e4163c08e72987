using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Restoring;

/// <summary>The square of pixels in which grain is measured. Its detail is what the plane that fits it best leaves over.</summary>
internal static class GrainBlock
{
    public const int Side = 8;

    /// <summary>Room for the detail of three colours.</summary>
    public const int MostValues = 3 * Side * Side;

    private const float Centre = (Side - 1) / 2f;

    /// <summary>Σ(x − centre)² over a block.</summary>
    private const float Moment = Side * Side * (Side * Side - 1) / 12f;

    /// <summary>Writes the detail of the block at (left, top), colour by colour and row by row.</summary>
    /// <returns>Its mean value, and the mean square of its detail.</returns>
    [MethodImpl(Simd.Hot)]
    public static (float Tone, float Energy) Read(Raster pixels, int left, int top, Span<float> detail)
    {
        var (tone, energy, colors) = (0f, 0f, pixels.Channels < 3 ? 1 : 3);
        for (int c = 0; c < colors; c++)
        {
            Span<float> values = detail.Slice(c * Side * Side, Side * Side);
            var (mean, across, down) = (0f, 0f, 0f);
            for (int y = 0; y < Side; y++)
            {
                pixels[c].Row(top + y).Slice(left, Side).CopyTo(values[(y * Side)..]);
            }

            for (int i = 0; i < Side * Side; i++)
            {
                mean += values[i] * (1f / (Side * Side));
                across += values[i] * (i % Side - Centre) * (1 / Moment);
                down += values[i] * (i / Side - Centre) * (1 / Moment);
            }

            for (int i = 0; i < Side * Side; i++)
            {
                values[i] -= mean + across * (i % Side - Centre) + down * (i / Side - Centre);
                energy += values[i] * values[i];
            }

            tone += mean;
        }

        return (tone / colors, energy / (colors * Side * Side));
    }
}
