using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Completion.Sdk.Simd;

namespace Completion.Algorithms.Solvers.Cuts;

/// <summary>
/// One run of <see cref="BoykovKolmogorov"/>. The grid needs no adjacency lists: arc 4·cell + direction leads to
/// cell + step[direction], and direction ^ 1 leads back.
/// </summary>
internal sealed class SearchTrees
{
    /// <summary>Parents that are no cell.</summary>
    private const int Root = -1, Orphan = -2;

    private const int Right = 0, Down = 2;

    private readonly int width, height;
    private readonly int[] step, residual;
    private readonly Node[] nodes;
    private readonly Queue<int> active = new(), orphans = new();
    private readonly Stack<int> cutOff = new();
    private long flow;
    private int time;

    public SearchTrees(CutProblem problem)
    {
        // A row of padding above and below. Left and right, the zero capacities off the grid keep rows apart.
        (width, height) = (problem.Width, problem.Height);
        step = [1, -1, width, -width];
        nodes = new Node[width * (height + 2)];
        residual = new int[4 * nodes.Length];
        MemoryMarshal.Cast<Edges, int>(problem.Edges.Values.AsSpan()).CopyTo(residual.AsSpan(4 * width));
        int[] terminals = [.. problem.Terminal.Values];
        Gather(terminals, Right);
        Gather(terminals, Down);
        PlantRoots(terminals);
    }

    private enum Tree : byte
    {
        Free,
        Source,
        Sink,
    }

    [MethodImpl(Hot)]
    public Cut Run()
    {
        while (active.TryDequeue(out int cell))
        {
            while (nodes[cell].Tree != Tree.Free && Grow(cell) is >= 0 and int bridge)
            {
                time++;
                Augment(bridge);

                // Those cut off from the path are adopted from the root down, so each finds the tree above it mended.
                while (orphans.TryDequeue(out int orphan) || cutOff.TryPop(out orphan))
                {
                    Adopt(orphan);
                }
            }

            nodes[cell].IsActive = false;
        }

        var isSource = new Grid<bool>(width, height);
        for (int i = 0; i < isSource.Values.Length; i++)
        {
            isSource.Values[i] = nodes[width + i].Tree == Tree.Source;
        }

        return new Cut(isSource, flow);
    }

    /// <summary>The arc that carries flow between a cell and its parent: down the source's tree, up the sink's.</summary>
    [MethodImpl(Inline)]
    private static int TreeArc(int cell, int parent, int up, Tree tree) => tree == Tree.Source ? 4 * parent + (up ^ 1) : 4 * cell + up;

    /// <summary>
    /// Hands each cell's terminal capacity on to its neighbour, as far as their arc allows. Where every cell has a slight preference,
    /// one augmentation then does the work of many. What cancels on the way is flow already.
    /// </summary>
    [MethodImpl(Hot)]
    private void Gather(int[] terminals, int direction)
    {
        for (int i = 0, j = step[direction]; j < terminals.Length; i++, j++)
        {
            ref int forth = ref residual[4 * (width + i) + direction], back = ref residual[4 * (width + j) + (direction ^ 1)];
            int own = terminals[i], next = terminals[j], amount = Math.Clamp(own, -back, forth);
            (terminals[i], terminals[j], forth, back) = (own - amount, next + amount, forth - amount, back + amount);
            flow += Math.Max(0, own) + Math.Max(0, next) - Math.Max(0, own - amount) - Math.Max(0, next + amount);
        }
    }

    [MethodImpl(Hot)]
    private void PlantRoots(int[] terminals)
    {
        for (int i = 0; i < terminals.Length; i++)
        {
            ref Node node = ref nodes[width + i];
            (node.Terminal, node.Parent, node.Depth) = (Math.Abs(terminals[i]), Root, 1);
            node.Tree = terminals[i] > 0 ? Tree.Source : terminals[i] < 0 ? Tree.Sink : Tree.Free;
        }

        // A root among its own kind has nowhere to grow, and is woken if a neighbour ever leaves.
        for (int cell = width; cell < width + terminals.Length; cell++)
        {
            Tree tree = nodes[cell].Tree;
            if (tree != Tree.Free && (nodes[cell - 1].Tree != tree || nodes[cell + 1].Tree != tree
                || nodes[cell - width].Tree != tree || nodes[cell + width].Tree != tree))
            {
                Activate(cell);
            }
        }
    }

    /// <summary>Takes in the cell's free neighbours. Returns an arc from the source's tree to the sink's, or −1.</summary>
    [MethodImpl(Inline)]
    private int Grow(int cell)
    {
        ref Node node = ref nodes[cell];
        for (int direction = 0; direction < 4; direction++)
        {
            int other = cell + step[direction], arc = TreeArc(other, cell, direction ^ 1, node.Tree);
            if (residual[arc] == 0)
            {
                continue;
            }

            ref Node neighbour = ref nodes[other];
            if (neighbour.Tree == Tree.Free)
            {
                neighbour.Tree = node.Tree;
                neighbour.Join(cell, direction ^ 1, node.Stamp, node.Depth);
                Activate(other);
            }
            else if (neighbour.Tree != node.Tree)
            {
                return arc;
            }
            else if (neighbour.Stamp <= node.Stamp && neighbour.Depth > node.Depth)
            {
                // Short paths to the root make every later walk cheaper.
                neighbour.Join(cell, direction ^ 1, node.Stamp, node.Depth);
            }
        }

        return -1;
    }

    [MethodImpl(Hot)]
    private void Augment(int bridge)
    {
        int tail = bridge >> 2, head = tail + step[bridge & 3];
        int amount = Math.Min(residual[bridge], Math.Min(Bottleneck(tail, Tree.Source), Bottleneck(head, Tree.Sink)));
        residual[bridge] -= amount;
        residual[4 * head + ((bridge & 3) ^ 1)] += amount;
        Push(tail, Tree.Source, amount);
        Push(head, Tree.Sink, amount);
        flow += amount;
    }

    [MethodImpl(Inline)]
    private int Bottleneck(int cell, Tree tree)
    {
        var (nodes, residual, least) = (this.nodes, this.residual, int.MaxValue);
        for (int parent; (parent = nodes[cell].Parent) != Root; cell = parent)
        {
            // Math.Min would branch here, and unpredictably.
            int excess = least - residual[TreeArc(cell, parent, nodes[cell].Up, tree)];
            least -= excess & ~(excess >> 31);
        }

        return Math.Min(least, nodes[cell].Terminal);
    }

    [MethodImpl(Inline)]
    private void Push(int cell, Tree tree, int amount)
    {
        var (nodes, residual) = (this.nodes, this.residual);
        for (int parent; (parent = nodes[cell].Parent) != Root; cell = parent)
        {
            int up = nodes[cell].Up;
            residual[TreeArc(cell, parent, up, tree == Tree.Source ? Tree.Sink : Tree.Source)] += amount;
            if ((residual[TreeArc(cell, parent, up, tree)] -= amount) == 0)
            {
                nodes[cell].Parent = Orphan;
                cutOff.Push(cell);
            }
        }

        if ((nodes[cell].Terminal -= amount) == 0)
        {
            nodes[cell].Parent = Orphan;
            cutOff.Push(cell);
        }
    }

    /// <summary>Gives an orphan the neighbour nearest the root as its parent, or frees it and orphans its children.</summary>
    [MethodImpl(Hot)]
    private void Adopt(int cell)
    {
        ref Node node = ref nodes[cell];
        int bestDepth = int.MaxValue, best = -1;
        for (int direction = 0; direction < 4; direction++)
        {
            int other = cell + step[direction];
            if (nodes[other].Tree == node.Tree && residual[TreeArc(cell, other, direction, node.Tree)] > 0
                && DepthOf(other) is int depth && depth < bestDepth)
            {
                (bestDepth, best) = (depth, direction);
            }
        }

        if (best >= 0)
        {
            node.Join(cell + step[best], best, time, bestDepth);
            return;
        }

        for (int direction = 0; direction < 4; direction++)
        {
            int other = cell + step[direction];
            if (nodes[other].Tree == node.Tree)
            {
                if (residual[TreeArc(cell, other, direction, node.Tree)] > 0)
                {
                    Activate(other);
                }

                if (nodes[other].Parent == cell)
                {
                    nodes[other].Parent = Orphan;
                    orphans.Enqueue(other);
                }
            }
        }

        node.Tree = Tree.Free;
    }

    /// <summary>The distance to the root, noted along the way for later walks; int.MaxValue if cut off from it.</summary>
    [MethodImpl(Inline)]
    private int DepthOf(int start)
    {
        var (nodes, time, depth, cell) = (this.nodes, this.time, 0, start);
        for (; nodes[cell].Stamp != time; cell = nodes[cell].Parent, depth++)
        {
            if (nodes[cell].Parent == Orphan)
            {
                return int.MaxValue;
            }

            if (nodes[cell].Parent == Root)
            {
                (nodes[cell].Stamp, nodes[cell].Depth) = (time, 1);
                break;
            }
        }

        depth += nodes[cell].Depth;
        for (int on = start, left = depth; on != cell; on = nodes[on].Parent, left--)
        {
            (nodes[on].Stamp, nodes[on].Depth) = (time, left);
        }

        return depth;
    }

    [MethodImpl(Inline)]
    private void Activate(int cell)
    {
        if (!nodes[cell].IsActive)
        {
            nodes[cell].IsActive = true;
            active.Enqueue(cell);
        }
    }

    private struct Node
    {
        /// <summary>A root's residual capacity from the source, or to the sink.</summary>
        public int Terminal;

        /// <summary>The distance to the root, as it was at augmentation number <see cref="Stamp"/>.</summary>
        public int Depth, Stamp;

        /// <summary>The parent's cell, or Root, or Orphan; and the direction in which it lies.</summary>
        public int Parent;
        public byte Up;

        public Tree Tree;
        public bool IsActive;

        [MethodImpl(Inline)]
        public void Join(int parent, int up, int stamp, int parentDepth) =>
            (Parent, Up, Stamp, Depth) = (parent, (byte)up, stamp, parentDepth + 1);
    }
}
