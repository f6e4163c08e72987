using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Copying.Layers;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Guides;

/// <summary>
/// Horizons, rails and kerbs, drawn across the hole before any patch is copied. A patch sees too little to join the two ends of
/// a long edge; with the edge drawn in, it only has to follow it. After Sun et al. (2005), where the user draws the lines.
/// </summary>
internal sealed class Bridges
{
    /// <summary>Edges are sought on the finest layer no deeper than this. Finer layers are left to inherit them.</summary>
    private const float Depth = 50;

    private readonly Dictionary<Layer, Grid<ulong>> drawn = [];

    public Bridges(Pyramid pyramid)
    {
        Layer finest = pyramid.Finest(layer => layer.Deepest <= Depth && layer.HoleSize <= Site.DraftSize);
        IReadOnlyList<Segment> edges = StraightEdges.Across(finest);
        for (int level = finest.Level; level <= pyramid.Coarsest.Level && edges.Count > 0; level++)
        {
            Layer layer = pyramid[level];
            float scale = 1f / (1 << level - finest.Level);
            Vector2 Place(Vector2 point) =>
                (point + new Vector2(finest.Area.X, finest.Area.Y)) * scale - new Vector2(layer.Area.X, layer.Area.Y);

            drawn[layer] = new Grid<ulong>(layer.Area.Width, layer.Area.Height);
            foreach (Segment edge in edges)
            {
                Draw(layer, edge with { From = Place(edge.From), To = Place(edge.To) }, scale, drawn[layer]);
            }
        }
    }

    /// <summary>The texels of the bridges on a layer's area, unknown off them. Null if the layer has none.</summary>
    public Grid<ulong>? On(Layer layer) => drawn.GetValueOrDefault(layer);

    [MethodImpl(Hot)]
    private static void Draw(Layer layer, Segment edge, float scale, Grid<ulong> bridged)
    {
        Vector2 direction = Vector2.Normalize(edge.To - edge.From);
        Vector2 least = Vector2.Min(edge.From, edge.To), most = Vector2.Max(edge.From, edge.To);
        float length = Vector2.Distance(edge.From, edge.To), halfWidth = Math.Max(1.5f, 3 * scale);
        Rect box = Rect.FromEdges((int)least.X - 5, (int)least.Y - 5, (int)most.X + 6, (int)most.Y + 6).Intersect(bridged.Frame);
        for (int y = box.Y; y < box.Bottom; y++)
        {
            for (int x = box.X; x < box.Right; x++)
            {
                var centre = new Vector2(x + 0.5f, y + 0.5f);
                float along = Math.Clamp(Vector2.Dot(centre - edge.From, direction), -2, length + 2);
                float aside = Vector2.Distance(centre, edge.From + along * direction);
                if (aside <= halfWidth && layer.Hole[x, y] && bridged[x, y] == Texel.Unknown)
                {
                    bridged[x, y] = Interpolate(layer, centre, direction, samples: (int)Math.Max(3, 10 * scale));
                }
            }
        }
    }

    /// <summary>Blends what lies beyond the hole in both directions, by nearness.</summary>
    [MethodImpl(Hot)]
    private static ulong Interpolate(Layer layer, Vector2 centre, Vector2 direction, int samples)
    {
        TexelMean mean = default;
        for (int way = 0; way < 2; way++, direction = -direction)
        {
            int run = StraightEdges.StepsOut(layer, centre, direction);
            for (int step = run; step < run + samples; step++)
            {
                Vector2 point = centre + step * direction;
                mean.Add(layer.At((int)MathF.Floor(point.X), (int)MathF.Floor(point.Y)), 1f / run);
            }
        }

        return mean.Value;
    }
}
