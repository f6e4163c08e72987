using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Copying;

/// <summary>Knuth's 64-bit linear congruence. A search draws more numbers than it compares patches, and a seeded Random is slow.</summary>
internal sealed class Dice(int seed, int stream = 0)
{
    private ulong state = ((ulong)(uint)seed << 20 | (uint)stream) * 0x9E37_79B9_7F4A_7C15;

    /// <summary>From 0 to count − 1.</summary>
    [MethodImpl(Simd.Inline)]
    public int Below(int count)
    {
        state = state * 6364136223846793005 + 1442695040888963407;
        return (int)((state >> 32) * (uint)count >> 32);
    }

    /// <summary>From −radius to radius.</summary>
    [MethodImpl(Simd.Inline)]
    public int Within(int radius) => Below(2 * radius + 1) - radius;
}
