using System.Runtime.CompilerServices;
using Completion.Algorithms.Copying.Guides;
using Completion.Algorithms.Copying.Layers;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Patches;

/// <summary>What a source pays besides its distance. Each term p multiplies the distance by 1 + p.</summary>
/// <param name="Far">For a source as far away as the hole is deep.</param>
/// <param name="Seam">For each of the cell's four neighbours that has another offset.</param>
/// <param name="Reuse">For each time that the source has been copied already.</param>
internal readonly record struct Penalties(float Far, float Seam, float Reuse);

/// <summary>
/// The best source found so far for each cell of a layer, improved by PatchMatch (Barnes et al. 2009): try the neighbours'
/// offsets, then random ones ever nearer. Unlike the paper it keeps one offset for four pixels, and adds penalties.
/// </summary>
internal sealed class Field(Layer layer, Grid<ulong> target, Grid<ulong> weights, Penalties penalties, Dice dice, Guide? guide = null)
{
    /// <summary>Scenes lie in horizontal bands, so a step up or down counts for more than one sideways.</summary>
    private const float Vertical = 1.4f;

    /// <summary>Use is counted in squares of 4×4 pixels, so copying one of them once counts this many cells.</summary>
    private const int CellsPerSquare = 4;

    /// <summary>The penalty for each unit of a source's rarity.</summary>
    private const float Rare = 0.8f;

    private readonly Grid<Offset> offsets = new(target.Width / 2, target.Height / 2);
    private readonly Grid<float> distances = new(target.Width / 2, target.Height / 2);
    private readonly Grid<int> uses = new(layer.Frame.Width / 4 + 1, layer.Frame.Height / 4 + 1);
    private readonly float farPerPixel = penalties.Far / Math.Max(layer.Deepest, 1);
    private int sweeps;

    public Layer Layer => layer;

    /// <summary>One for each 2×2 pixels of the layer's area.</summary>
    public Grid<Offset> Offsets => offsets;

    public float Distance(Cell cell) => distances[cell.X / 2, cell.Y / 2];

    /// <summary>How many times over the cell's source is copied.</summary>
    public float Copies(Cell cell) => Uses(cell, offsets[cell.X / 2, cell.Y / 2]) / (float)CellsPerSquare;

    /// <summary>Gives a cell that has no offset yet this one, if it leads to pixels that may be copied.</summary>
    [MethodImpl(Inline)]
    public void Suggest(Cell cell, Offset offset, float distance = PatchDistance.Floor)
    {
        ref Offset current = ref offsets[cell.X / 2, cell.Y / 2];
        if (current == default && offset != default && layer.CanCopy(cell.X + offset.X, cell.Y + offset.Y))
        {
            (current, distances[cell.X / 2, cell.Y / 2]) = (offset, distance);
            Uses(cell, offset)++;
        }
    }

    /// <summary>Takes the offsets of the next coarser layer, doubled.</summary>
    [MethodImpl(Hot)]
    public void Inherit(Field coarse)
    {
        foreach (Cell cell in layer.Cells)
        {
            int x = ((cell.X + layer.Area.X >> 1) - coarse.Layer.Area.X) >> 1;
            int y = ((cell.Y + layer.Area.Y >> 1) - coarse.Layer.Area.Y) >> 1;
            if (coarse.offsets.Frame.Contains(x, y))
            {
                Suggest(cell, new Offset(2 * coarse.offsets[x, y].X, 2 * coarse.offsets[x, y].Y), coarse.distances[x, y]);
            }
        }
    }

    /// <summary>Improves every cell, forwards and backwards by turns.</summary>
    /// <param name="jumps">Rounds of search all over the window. With none, offsets only spread and creep.</param>
    public void Sweep(int jumps)
    {
        Cell[] cells = layer.Cells;
        for (int i = 0; i < cells.Length; i++)
        {
            Improve(cells[sweeps % 2 == 0 ? i : cells.Length - 1 - i], jumps);
        }

        sweeps++;
    }

    [MethodImpl(Hot)]
    public Offset Improve(Cell cell, int jumps)
    {
        int x = cell.X / 2, y = cell.Y / 2;
        Offset own = offsets[x, y];
        var search = new Search(cell, offsets[x - 1, y], offsets[x + 1, y], offsets[x, y - 1], offsets[x, y + 1]);
        if (own != default)
        {
            Uses(cell, own)--;
            Try(ref search, own);
        }

        Try(ref search, search.Left == own ? default : search.Left);
        Try(ref search, search.Right == own || search.Right == search.Left ? default : search.Right);
        Try(ref search, search.Above == own || search.Above == search.Left ? default : search.Above);
        Try(ref search, search.Below == own || search.Below == search.Right ? default : search.Below);
        for (int round = 0; round < jumps || search.Best == default; round++)
        {
            Cell sample = layer.Samples[dice.Below(layer.Samples.Length)];
            Try(ref search, new Offset(sample.X - cell.X, sample.Y - cell.Y));
            for (int radius = Math.Max(layer.Frame.Width, layer.Frame.Height) / 3; radius >= 8; radius /= 3)
            {
                Try(ref search, new Offset(dice.Within(radius), dice.Within(radius) / (1 + dice.Below(4))));
            }

            Creep(ref search, from: 16, to: 4);
        }

        Creep(ref search, from: 2, to: 1);
        (offsets[x, y], distances[x, y]) = (search.Best, search.Distance);
        Uses(cell, search.Best)++;
        return search.Best;
    }

    [MethodImpl(Inline)]
    private void Creep(ref Search search, int from, int to)
    {
        for (int radius = from; radius >= to; radius /= 2)
        {
            Try(ref search, new Offset(search.Best.X + dice.Within(radius), search.Best.Y + dice.Within(radius)));
        }
    }

    [MethodImpl(Hot)]
    private void Try(ref Search search, Offset offset)
    {
        Cell cell = search.Cell;
        int x = cell.X + offset.X, y = cell.Y + offset.Y;
        if (offset == default || offset == search.Best || !layer.CanCopy(x, y))
        {
            return;
        }

        int seams = (offset == search.Left ? 0 : 1) + (offset == search.Right ? 0 : 1)
            + (offset == search.Above ? 0 : 1) + (offset == search.Below ? 0 : 1);
        float across = offset.X, down = Vertical * offset.Y;
        float factor = (1 + farPerPixel * MathF.Sqrt(across * across + down * down)) * (1 + penalties.Seam * seams)
            * (1 + penalties.Reuse / CellsPerSquare * Math.Max(0, Uses(cell, offset) + 1 - CellsPerSquare))
            * (1 + Rare * (guide?.Rarity.At(layer, x, y) ?? 0));

        float distance = guide?.Expectation?.Cost(cell, x, y) ?? 0;
        if ((distance + PatchDistance.Floor) * factor >= search.Cost)
        {
            return;
        }

        const int Reach = PatchDistance.Reach;
        int corner = (cell.Y - Reach) * target.Width + cell.X - Reach;
        distance += PatchDistance.Between(
            target.Values.AsSpan(corner), weights.Values.AsSpan(corner), target.Width,
            layer.SourcesFrom(x - Reach, y - Reach), layer.Stride);
        if (distance * factor < search.Cost)
        {
            (search.Best, search.Distance, search.Cost) = (offset, distance, distance * factor);
        }
    }

    [MethodImpl(Inline)]
    private ref int Uses(Cell cell, Offset offset) =>
        ref uses[cell.X + offset.X - layer.Frame.X >> 2, cell.Y + offset.Y - layer.Frame.Y >> 2];

    private record struct Search(Cell Cell, Offset Left, Offset Right, Offset Above, Offset Below)
    {
        public Offset Best;
        public float Distance, Cost = float.PositiveInfinity;
    }
}
