using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Matching.Flow;

/// <summary>
/// Turns matched patches into a flow for every pixel, also where the first picture has a hole. The flow is filled in on the second
/// picture, which is whole, so that it can change at that picture's edges, where depth does (as in Revaud et al. 2015), and is then
/// inverted. Reweighting lets wrong matches go.
/// </summary>
internal static class FlowInterpolation
{
    /// <summary>Pixels between the nodes of the grid on which the flow is solved.</summary>
    private const int Spacing = 4;

    // All constants were chosen on real pairs with strong parallax. Halving or doubling one changes the result little.
    private const int Rounds = 5, Iterations = 50;

    /// <summary>The weight of a link between nodes of one colour, where a sure match weighs 1.</summary>
    private const float Smoothness = 0.3f;

    /// <summary>The step in colour that weakens a link e times, and the share of it that stays across any edge.</summary>
    private const float EdgeContrast = 0.04f, LeastLink = 0.015f;

    /// <summary>In pixels: the change between nodes that counts as a jump, and the miss at which a match weighs half in the end.</summary>
    private const float Jump = 0.35f, Outlier = 1.2f;

    /// <summary>At the end, jumps are spread over about this many nodes, except where matches outweigh this hold.</summary>
    private const float Softening = 1.5f, Hold = 0.01f;

    /// <summary>The flow at every second pixel of the first picture.</summary>
    /// <param name="patches">From <see cref="InverseSearch"/>.</param>
    /// <param name="second">The second picture.</param>
    public static Grid<Vector2> Dense(Grid<PatchFlow> patches, Raster second)
    {
        Raster guide = second.Map(plane => Filters.Gaussian(HalfSize.Halve(HalfSize.Halve(plane)), sigma: 0.6f));
        Grid<Vector2> affinities = Affinities(guide), nodes = new(guide.Width, guide.Height);
        float[] confidences = Confidences(patches);
        var system = new SpringSystem(guide.Width, guide.Height);
        for (int round = 0; round < Rounds; round++)
        {
            Cores.ThrowIfCancelled();
            system.Release();
            Anchor(system, patches, confidences, nodes, tolerance: Outlier * (1 << (Rounds - 1 - round)));
            Link(system, affinities, nodes);
            system.Solve(Iterations);
            nodes = new Grid<Vector2>(nodes.Width, nodes.Height, (x, y) => system[x, y]);
        }

        system.Release();
        Anchor(system, patches, confidences, nodes, Outlier);
        Relax(system, nodes);
        system.Solve(Iterations / 4);
        return Invert(new Grid<Vector2>(nodes.Width, nodes.Height, (x, y) => system[x, y]), second.Width, second.Height);
    }

    /// <summary>What scales each match's structure tensor to a weight: at most 1, and less if it is poor, lonely or faint.</summary>
    [MethodImpl(Simd.Hot)]
    private static float[] Confidences(Grid<PatchFlow> patches)
    {
        var confidences = new float[patches.Values.Length];
        for (int n = 0; n < confidences.Length; n++)
        {
            PatchFlow patch = patches.Values[n];
            float fit = float.MaxNative(0, 1 - patch.Cost / PatchFlow.MostCost) * PatchFlow.Support(patches, n);
            confidences[n] = fit * fit / (patch.Structure.Trace + 2 * PatchTemplate.Noise);
        }

        return confidences;
    }

    /// <summary>For each node, how like its colour is to that of the next along and the next down.</summary>
    [MethodImpl(Simd.Hot)]
    private static Grid<Vector2> Affinities(Raster guide)
    {
        var affinities = new Grid<Vector2>(guide.Width, guide.Height);
        for (int y = 0; y < guide.Height; y++)
        {
            for (int x = 0; x < guide.Width; x++)
            {
                Vector2 squares = default;
                for (int c = 0; c < guide.Channels; c++)
                {
                    Grid<float> plane = guide[c];
                    var step = new Vector2(plane[Math.Min(x + 1, plane.Width - 1), y], plane[x, Math.Min(y + 1, plane.Height - 1)]);
                    squares += (step - new Vector2(plane[x, y])) * (step - new Vector2(plane[x, y])) / guide.Channels;
                }

                affinities[x, y] = new Vector2(LeastLink) + Vector2.Exp(-Vector2.SquareRoot(squares) / EdgeContrast);
            }
        }

        return affinities;
    }

    /// <summary>Ties the four nodes around each match's end to its flow, the less the further the last solution was from it.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Anchor(SpringSystem system, Grid<PatchFlow> patches, float[] confidences, Grid<Vector2> nodes, float tolerance)
    {
        for (int n = 0; n < confidences.Length; n++)
        {
            if (confidences[n] == 0)
            {
                continue;
            }

            PatchFlow patch = patches.Values[n];
            Vector2 end = (patch.At + patch.Flow) / Spacing, miss = nodes.Bilinear(end) - patch.Flow, corner = end - new Vector2(0.5f);
            float squaredMiss = Vector2.Dot(miss, patch.Structure * miss) / (patch.Structure.Trace + float.Epsilon);
            float weight = confidences[n] / (1 + squaredMiss / (tolerance * tolerance));
            for (int k = 0; k < 4; k++)
            {
                int x = (int)corner.X + k % 2, y = (int)corner.Y + k / 2;
                float share = (1 - Math.Abs(corner.X - x)) * (1 - Math.Abs(corner.Y - y));
                system.Anchor(Math.Min(x, nodes.Width - 1), Math.Min(y, nodes.Height - 1), weight * share * patch.Structure, patch.Flow);
            }
        }
    }

    /// <summary>Weakens the links across which the last solution jumped, as total variation does.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Link(SpringSystem system, Grid<Vector2> affinities, Grid<Vector2> nodes)
    {
        static float Weight(Vector2 change) => Smoothness / MathF.Sqrt(1 + change.LengthSquared() / (Jump * Jump));
        for (int y = 0; y < nodes.Height; y++)
        {
            for (int x = 0; x < nodes.Width; x++)
            {
                float right = x + 1 < nodes.Width ? Weight(nodes[x + 1, y] - nodes[x, y]) : 0;
                float down = y + 1 < nodes.Height ? Weight(nodes[x, y + 1] - nodes[x, y]) : 0;
                system.Link(x, y, affinities[x, y].X * right, affinities[x, y].Y * down);
            }
        }
    }

    /// <summary>Holds each node lightly to its flow and evenly to its neighbours, so that jumps far from any match tear no edge.</summary>
    private static void Relax(SpringSystem system, Grid<Vector2> nodes)
    {
        const float Link = Hold * Softening * Softening;
        for (int y = 0; y < nodes.Height; y++)
        {
            for (int x = 0; x < nodes.Width; x++)
            {
                system.Anchor(x, y, new Stiffness(Hold, 0, Hold), nodes[x, y]);
                system.Link(x, y, x + 1 < nodes.Width ? Link : 0, y + 1 < nodes.Height ? Link : 0);
            }
        }
    }

    /// <summary>Solves v(p) = u(p + v(p)) by damped iteration, at every second pixel.</summary>
    [MethodImpl(Simd.Hot)]
    private static Grid<Vector2> Invert(Grid<Vector2> nodes, int width, int height)
    {
        var flow = new Grid<Vector2>((width + 1) / 2, (height + 1) / 2);
        for (int y = 0; y < flow.Height; y++)
        {
            for (int x = 0; x < flow.Width; x++)
            {
                Vector2 at = new Vector2(2 * x + 1, 2 * y + 1), v = nodes.Bilinear(at / Spacing), change = Vector2.One;
                for (int k = 0; k < 24 && change.LengthSquared() > 1e-4f; k++)
                {
                    change = nodes.Bilinear((at + v) / Spacing) - v;
                    v += change * (k < 8 ? 0.6f : 0.2f);
                }

                flow[x, y] = v;
            }
        }

        return flow;
    }
}
