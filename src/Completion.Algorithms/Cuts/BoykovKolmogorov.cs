using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Cuts;

/// <summary>
/// Max-flow by two search trees that are repaired, not rebuilt, after each augmentation (Boykov, Kolmogorov 2004).
/// The grid needs no adjacency lists: arc 4·cell + direction leads to cell + step[direction], and direction ^ 1 leads back.
/// </summary>
internal sealed class BoykovKolmogorov : IMinCut
{
    public Cut Solve(CutProblem problem) => new Search(problem).Run();

    private enum Tree : byte
    {
        Free,
        Source,
        Sink,
    }

    private struct Node
    {
        /// <summary>Residual capacity from the source if positive, to the sink if negative.</summary>
        public int Terminal;

        /// <summary>The distance to the root, as it was at augmentation number <see cref="Stamp"/>.</summary>
        public int Depth, Stamp;

        public Tree Tree;

        /// <summary>The direction of the parent, or Root, or Orphan.</summary>
        public byte Parent;

        public bool IsActive;
    }

    private sealed class Search
    {
        private const byte Root = 4, Orphan = 5;

        private readonly int width, height;
        private readonly int[] step, residual;
        private readonly Node[] nodes;
        private readonly Queue<int> active = new(), orphans = new();
        private long flow;
        private int time;

        public Search(CutProblem problem)
        {
            // A row of padding above and below. Left and right, the zero capacities off the grid keep rows apart.
            (width, height) = (problem.Width, problem.Height);
            step = [1, -1, width, -width];
            nodes = new Node[width * (height + 2)];
            residual = new int[4 * nodes.Length];
            MemoryMarshal.Cast<Edges, int>(problem.Edges.Values.AsSpan()).CopyTo(residual.AsSpan(4 * width));
            PlantRoots(problem.Terminal.Values);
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
                    while (orphans.TryDequeue(out int orphan))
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

        [MethodImpl(Hot)]
        private void PlantRoots(int[] terminals)
        {
            for (int i = 0; i < terminals.Length; i++)
            {
                Tree tree = terminals[i] > 0 ? Tree.Source : terminals[i] < 0 ? Tree.Sink : Tree.Free;
                nodes[width + i] = new Node { Terminal = terminals[i], Tree = tree, Parent = Root, Depth = 1 };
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
                int other = cell + step[direction];
                int arc = node.Tree == Tree.Source ? 4 * cell + direction : 4 * other + (direction ^ 1);
                if (residual[arc] == 0)
                {
                    continue;
                }

                ref Node neighbour = ref nodes[other];
                if (neighbour.Tree == Tree.Free)
                {
                    (neighbour.Tree, neighbour.Parent) = (node.Tree, (byte)(direction ^ 1));
                    (neighbour.Stamp, neighbour.Depth) = (node.Stamp, node.Depth + 1);
                    Activate(other);
                }
                else if (neighbour.Tree != node.Tree)
                {
                    return arc;
                }
                else if (neighbour.Stamp <= node.Stamp && neighbour.Depth > node.Depth)
                {
                    // Short paths to the root make every later walk cheaper.
                    (neighbour.Parent, neighbour.Stamp, neighbour.Depth) = ((byte)(direction ^ 1), node.Stamp, node.Depth + 1);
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
            int least = int.MaxValue;
            for (int up; (up = nodes[cell].Parent) != Root; cell += step[up])
            {
                least = Math.Min(least, residual[TreeArc(cell, up, tree)]);
            }

            return Math.Min(least, Math.Abs(nodes[cell].Terminal));
        }

        [MethodImpl(Inline)]
        private void Push(int cell, Tree tree, int amount)
        {
            for (int up; (up = nodes[cell].Parent) != Root; cell += step[up])
            {
                residual[TreeArc(cell, up, tree == Tree.Source ? Tree.Sink : Tree.Source)] += amount;
                if ((residual[TreeArc(cell, up, tree)] -= amount) == 0)
                {
                    Abandon(cell);
                }
            }

            if ((nodes[cell].Terminal -= tree == Tree.Source ? amount : -amount) == 0)
            {
                Abandon(cell);
            }
        }

        /// <summary>Gives an orphan the neighbour nearest the root as its parent, or frees it and orphans its children.</summary>
        [MethodImpl(Hot)]
        private void Adopt(int cell)
        {
            ref Node node = ref nodes[cell];
            int bestDepth = int.MaxValue;
            byte parent = Orphan;
            for (byte direction = 0; direction < 4; direction++)
            {
                int other = cell + step[direction];
                if (nodes[other].Tree == node.Tree && residual[TreeArc(cell, direction, node.Tree)] > 0
                    && DepthOf(other) is int depth && depth < bestDepth)
                {
                    (bestDepth, parent) = (depth, direction);
                }
            }

            if (parent != Orphan)
            {
                (node.Parent, node.Stamp, node.Depth) = (parent, time, bestDepth + 1);
                return;
            }

            for (int direction = 0; direction < 4; direction++)
            {
                int other = cell + step[direction];
                if (nodes[other].Tree == node.Tree)
                {
                    if (residual[TreeArc(cell, direction, node.Tree)] > 0)
                    {
                        Activate(other);
                    }

                    if (nodes[other].Parent == (direction ^ 1))
                    {
                        Abandon(other);
                    }
                }
            }

            node.Tree = Tree.Free;
        }

        /// <summary>The distance to the root, noted along the way for later walks; int.MaxValue if cut off from it.</summary>
        [MethodImpl(Inline)]
        private int DepthOf(int start)
        {
            int depth = 0, cell = start;
            for (; nodes[cell].Stamp != time; cell += step[nodes[cell].Parent], depth++)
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
            for (int on = start, left = depth; on != cell; on += step[nodes[on].Parent], left--)
            {
                (nodes[on].Stamp, nodes[on].Depth) = (time, left);
            }

            return depth;
        }

        /// <summary>The arc that carries flow between a cell and its parent: down the source's tree, up the sink's.</summary>
        [MethodImpl(Inline)]
        private int TreeArc(int cell, int up, Tree tree) => tree == Tree.Source ? 4 * (cell + step[up]) + (up ^ 1) : 4 * cell + up;

        [MethodImpl(Inline)]
        private void Abandon(int cell)
        {
            nodes[cell].Parent = Orphan;
            orphans.Enqueue(cell);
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
    }
}
