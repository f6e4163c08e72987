using System.Numerics;

namespace Completion.Algorithms.Experiments;

/// <summary>Seeded random masks for a photo of a given size.</summary>
internal sealed class Damage(int width, int height, int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Exactly this share of the pixels, any choice of them as likely as another (Knuth's selection sampling).</summary>
    public Mask Loss(double share)
    {
        var marks = new Grid<bool>(width, height);
        for (int i = 0, wanted = (int)Math.Round(share * marks.Values.Length); wanted > 0; i++)
        {
            marks.Values[i] = random.Next(marks.Values.Length - i) < wanted;
            wanted -= marks.Values[i] ? 1 : 0;
        }

        return new Mask(marks);
    }

    /// <summary>Squares inside the photo, as far as they fit. They may overlap.</summary>
    public Mask Boxes(int count, int side) => new(width, height, Enumerable.Range(0, count).Select(_ =>
        new Rect(random.Next(Math.Max(0, width - side) + 1), random.Next(Math.Max(0, height - side) + 1), side, side)));

    /// <summary>Quadratic Bézier curves through the photo, drawn with a round pen.</summary>
    public Mask Scratches(int count, int thickness)
    {
        var marks = new Grid<bool>(width, height);
        for (int i = 0; i < count; i++)
        {
            var (from, control, to) = (Point(), Point(), Point());

            // The curve's speed is at most twice its longer leg, so the pen moves an eighth of its width at most.
            int steps = 1 + (int)(16 * Math.Max(Vector2.Distance(from, control), Vector2.Distance(control, to)) / thickness);
            for (int step = 0; step <= steps; step++)
            {
                float t = (float)step / steps;
                Stamp(marks, Vector2.Lerp(Vector2.Lerp(from, control, t), Vector2.Lerp(control, to, t), t), thickness / 2f);
            }
        }

        return new Mask(marks);
    }

    private static void Stamp(Grid<bool> marks, Vector2 centre, float radius)
    {
        Rect near = new Rect((int)centre.X, (int)centre.Y, 1, 1).Grow((int)radius + 1).Intersect(marks.Frame);
        for (int y = near.Y; y < near.Bottom; y++)
        {
            for (int x = near.X; x < near.Right; x++)
            {
                marks[x, y] |= Vector2.Distance(new Vector2(x + 0.5f, y + 0.5f), centre) <= radius;
            }
        }
    }

    private Vector2 Point() => new(width * random.NextSingle(), height * random.NextSingle());
}
