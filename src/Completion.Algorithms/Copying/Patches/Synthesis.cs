using System.Runtime.CompilerServices;
using Completion.Algorithms.Copying.Guides;
using Completion.Algorithms.Copying.Layers;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Patches;

/// <summary>What a fill prefers.</summary>
/// <param name="Trust">The weight of a filled pixel, out of 64. Low follows the border; high keeps the fill true to itself.</param>
/// <param name="Penalties">What steers the choice of sources.</param>
/// <param name="IsGuided">Whether sources also pay for being rare or unexpected. Bridges count either way.</param>
internal sealed record Style(int Trust, Penalties Penalties, bool IsGuided = true);

/// <summary>
/// A fill in the making, on one layer (Wexler et al. 2007). It lowers the sum of the distances from each patch of the fill to
/// its source by two steps in turn: find better sources, then let the overlapping patches vote on each texel.
/// </summary>
internal sealed class Synthesis
{
    /// <summary>The weight of the smooth first guess, and of a bridge, out of 64.</summary>
    private const int GuessWeight = 3, BridgeWeight = 32;

    /// <summary>A bridge's say in its texels, against 1 for all the votes.</summary>
    private const float BridgeVote = 3;

    /// <summary>A patch's vote falls off from its middle, so that the mean stays sharp.</summary>
    private static readonly float[] Falloff = [0.14f, 0.38f, 0.72f, 1, 1, 0.72f, 0.38f, 0.14f];

    private readonly Style style;
    private readonly Guidance guidance;
    private readonly Dice dice;
    private readonly Grid<ulong> target, weights;
    private readonly Grid<ulong>? bridged;

    private Synthesis(Layer layer, Style style, Guidance guidance, Dice dice, Grid<ulong> target)
    {
        (this.style, this.guidance, this.dice, this.target, bridged) = (style, guidance, dice, target, guidance.Bridges.On(layer));
        weights = new Grid<ulong>(target.Width, target.Height);
        Field = new Field(layer, target, weights, style.Penalties, dice, style.IsGuided ? guidance.On(layer) : null);
        Weigh(style.Trust);
    }

    public Field Field { get; }

    public Layer Layer => Field.Layer;

    /// <summary>Starts from nothing: peels the hole like an onion, each cell taking what best fits the cells before it.</summary>
    public static Synthesis Peel(Layer layer, Style style, Guidance guidance, Dice dice)
    {
        var synthesis = new Synthesis(layer, style, guidance, dice, layer.Guess.Copy());
        synthesis.Weigh(GuessWeight);
        Cell[] cells = [.. layer.Cells];
        var depths = new float[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            depths[i] = layer.Depth[cells[i].X, cells[i].Y] + dice.Below(1000) / 500f;
        }

        Array.Sort(depths, cells);
        foreach (Cell cell in cells)
        {
            synthesis.Paste(cell, synthesis.Field.Improve(cell, jumps: 10));
        }

        synthesis.Weigh(style.Trust);
        return synthesis;
    }

    /// <summary>Starts from an offset for each pixel of the layer's area.</summary>
    public static Synthesis Adopt(Layer layer, Style style, Guidance guidance, Dice dice, Grid<Offset> offsets)
    {
        var synthesis = new Synthesis(layer, style, guidance, dice, layer.Guess.Copy());
        foreach (Cell cell in layer.Cells)
        {
            for (int corner = 0; corner < 4; corner++)
            {
                synthesis.Field.Suggest(cell, offsets[cell.X + corner % 2, cell.Y + corner / 2]);
            }
        }

        return synthesis;
    }

    /// <summary>Carries the offsets, not the colours, to the next finer layer.</summary>
    [MethodImpl(Hot)]
    public Synthesis Enlarge(Layer fine, float seam)
    {
        // What no patch votes on keeps its coarse texel.
        Grid<ulong> start = fine.Known.Copy();
        for (int y = 0; y < start.Height; y++)
        {
            int row = Math.Clamp((y + fine.Area.Y >> 1) - Layer.Area.Y, 0, target.Height - 1);
            for (int x = 0; x < start.Width; x++)
            {
                if (fine.Hole[x, y])
                {
                    start[x, y] = target[Math.Clamp((x + fine.Area.X >> 1) - Layer.Area.X, 0, target.Width - 1), row];
                }
            }
        }

        var enlarged = new Synthesis(fine, style with { Penalties = style.Penalties with { Seam = seam } }, guidance, dice, start);
        enlarged.Field.Inherit(Field);
        return enlarged;
    }

    public Synthesis Iterate(int rounds, int jumps, CancellationToken cancellation)
    {
        for (int round = 0; round < rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            Grid<float> votes = CountVotes();
            Cores.Rows(target.Height, target.Width, y => Vote(y, votes));
            Field.Sweep(jumps);
        }

        return this;
    }

    [MethodImpl(Hot)]
    private void Weigh(int trust)
    {
        bool[] hole = Layer.Hole.Values;
        for (int i = 0; i < hole.Length; i++)
        {
            bool isBridge = bridged is not null && bridged.Values[i] != Texel.Unknown;
            target.Values[i] = isBridge ? bridged!.Values[i] : target.Values[i];
            weights.Values[i] = PatchDistance.Weight(
                isBridge ? BridgeWeight : hole[i] ? trust : target.Values[i] == Texel.Unknown ? 0 : PatchDistance.FullWeight);
        }
    }

    /// <summary>Copies the cell and the ring of pixels around it over what is still the first guess.</summary>
    [MethodImpl(Hot)]
    private void Paste(Cell cell, Offset offset)
    {
        for (int y = cell.Y - 1; y <= cell.Y + 2; y++)
        {
            for (int x = cell.X - 1; x <= cell.X + 2; x++)
            {
                ulong source = Layer.Source(x + offset.X, y + offset.Y);
                if (weights[x, y] == PatchDistance.Weight(GuessWeight) && source != Texel.Unknown)
                {
                    (target[x, y], weights[x, y]) = (source, PatchDistance.Weight(style.Trust));
                }
            }
        }
    }

    /// <summary>Patches that fit well, and those nearer the border, count for more.</summary>
    [MethodImpl(Hot)]
    private Grid<float> CountVotes()
    {
        var votes = new Grid<float>(Field.Offsets.Width, Field.Offsets.Height);
        foreach (Cell cell in Layer.Cells)
        {
            float distance = Field.Distance(cell), nearness = MathF.Exp(-0.35f * Math.Min(Layer.Depth[cell.X, cell.Y], 12));
            votes[cell.X / 2, cell.Y / 2] = distance > 0 ? nearness / MathF.Sqrt(distance) : 0;
        }

        return votes;
    }

    [MethodImpl(Hot)]
    private void Vote(int y, Grid<float> votes)
    {
        const int Reach = PatchDistance.Reach, Overlap = PatchDistance.Side / 2;
        var (layer, offsets, falloff) = (Layer, Field.Offsets, Falloff);
        for (int x = 0; x < target.Width; x++)
        {
            if (!layer.Hole[x, y])
            {
                continue;
            }

            TexelMean mean = default;
            for (int top = y - Reach >> 1, row = top; row < top + Overlap; row++)
            {
                for (int left = x - Reach >> 1, column = left; column < left + Overlap; column++)
                {
                    Offset offset = offsets[column, row];
                    float weight = votes[column, row] * falloff[x - 2 * column + Reach] * falloff[y - 2 * row + Reach];
                    mean.Add(layer.SourcesFrom(x + offset.X, y + offset.Y)[0], weight);
                }
            }

            mean.Add(bridged is null ? Texel.Unknown : bridged[x, y], BridgeVote * mean.Weight);
            target[x, y] = mean.Weight > 0 ? mean.Value : target[x, y];
        }
    }
}
