using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Layers;

/// <summary>The way to a patch's best match, and their distance. The default is no match.</summary>
internal readonly record struct Match(Offset Offset, float Distance);

/// <summary>For every second known patch around a hole, across and down, the most like it elsewhere, by PatchMatch.</summary>
internal sealed class SelfMatches
{
    private const int Side = PatchDistance.Side, Sweeps = 4;

    private readonly Layer layer;
    private readonly Rect zone;
    private readonly float nearest;
    private readonly ulong[] weights;

    /// <param name="layer">The hole and its surroundings.</param>
    /// <param name="margin">How far around the layer's area patches are matched.</param>
    /// <param name="nearest">How far away a match must be.</param>
    /// <param name="dice">Steers the search.</param>
    public SelfMatches(Layer layer, int margin, float nearest, Dice dice)
    {
        (this.layer, this.nearest, zone) = (layer, nearest, layer.Hole.Frame.Grow(margin).Intersect(layer.Frame));
        (Matches, weights) = (new Grid<Match>(zone.Width / 2 + 2, zone.Height / 2 + 2), new ulong[Side * layer.Stride]);
        Array.Fill(weights, PatchDistance.Weight(1));
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Sweep(back: sweep % 2 == 0 ? -1 : 1, dice);
        }
    }

    /// <summary>The first and last rows are empty, so that every patch has neighbours.</summary>
    public Grid<Match> Matches { get; }

    /// <summary>The middle of the patch at an index of <see cref="Matches"/>.</summary>
    [MethodImpl(Inline)]
    public Cell Middle(int index) =>
        new(zone.X + 2 * (index % Matches.Width) + Side / 2, zone.Y + 2 * (index / Matches.Width - 1) + Side / 2);

    [MethodImpl(Hot)]
    private void Sweep(int back, Dice dice)
    {
        var (matches, width, reach) = (Matches.Values, Matches.Width, Math.Max(layer.Frame.Width, layer.Frame.Height) / 2);
        for (int n = width; n < matches.Length - width; n++)
        {
            int i = back < 0 ? n : matches.Length - 1 - n;
            var corner = new Cell(Middle(i).X - Side / 2, Middle(i).Y - Side / 2);
            if (IsWhole(corner.X, corner.Y))
            {
                ref Match match = ref matches[i];
                Try(corner, matches[i + back].Offset, ref match);
                Try(corner, matches[i + back * width].Offset, ref match);
                for (int radius = reach; radius >= 1; radius /= 2)
                {
                    var jump = new Offset(dice.Within(radius), dice.Within(radius) / (1 + dice.Below(3)));
                    Try(corner, new Offset(match.Offset.X + jump.X, match.Offset.Y + jump.Y), ref match);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private void Try(Cell corner, Offset offset, ref Match match)
    {
        int x = corner.X + offset.X, y = corner.Y + offset.Y;
        if (offset == match.Offset || (float)offset.X * offset.X + (float)offset.Y * offset.Y < nearest * nearest || !IsWhole(x, y))
        {
            return;
        }

        float distance = PatchDistance.Between(
            layer.SourcesFrom(corner.X, corner.Y), weights, layer.Stride, layer.SourcesFrom(x, y), layer.Stride);
        if (match.Offset == default || distance < match.Distance)
        {
            match = new Match(offset, distance);
        }
    }

    /// <summary>Judged by the corners: a few unknown pixels between them do no harm to a statistic.</summary>
    [MethodImpl(Inline)]
    private bool IsWhole(int x, int y) =>
        layer.Source(x, y) != Texel.Unknown && layer.Source(x + Side - 1, y + Side - 1) != Texel.Unknown
        && layer.Source(x + Side - 1, y) != Texel.Unknown && layer.Source(x, y + Side - 1) != Texel.Unknown;
}
