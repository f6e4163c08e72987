using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>
/// Tells which of two sources holds the intruder where they differ: it has an edge along the outline of the difference, while the
/// other runs on across it (Herley 2005).
/// </summary>
internal static class Outlines
{
    /// <summary>The difference at which the outline lies, and the step of colour across it that is only noise.</summary>
    private const float Level = 0.5f, Noise = 0.02f;

    /// <summary>A step is taken from one cell inside the outline to this many outside, which clears its blur.</summary>
    private const int Outside = 2;

    /// <summary>In cells. A gap narrower than twice this may be where two dark coats overlap, and its edge is no outline.</summary>
    private const float Narrow = 3;

    /// <summary>The blur, in blocks of 2×2 cells, by which votes reach inwards, and the weight of the whole blob's verdict.</summary>
    private const float Reach = 2.5f, BlobWeight = 0.15f;

    /// <summary>A blob's count starts with this many votes for neither, so that a speck decides nothing.</summary>
    private const float Abstentions = 4;

    /// <summary>
    /// For each cell of a difference, from 1 if the outline near it is the first source's to −1 if it is the second's. Nearness lets
    /// two people, one in each source, share a blob.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static Grid<float> Blame(CellPicture first, CellPicture second, Grid<float> difference)
    {
        Grid<bool> differs = difference.Map(value => value > Level);
        Grid<bool> roomy = Morphology.Grow(Morphology.Grow(differs, Narrow).Not(), Narrow + 1);
        Grid<bool> agrees = roomy.And(differs.Not()).And(first.Covered).And(second.Covered);
        var blame = new Grid<float>(differs.Width, differs.Height);
        Grid<float> votes = new((differs.Width + 1) / 2, (differs.Height + 1) / 2), voters = votes.Copy();
        foreach (var blob in differs.Components(Connectivity.Eight))
        {
            float sum = 0, count = Abstentions;
            foreach (var (x, y) in blob)
            {
                foreach (var (dx, dy) in FloodFill.Sides)
                {
                    int outX = x + Outside * dx, outY = y + Outside * dy;
                    if (agrees.Frame.Contains(outX, outY) && agrees[x + dx, y + dy] && agrees[outX, outY])
                    {
                        var (inX, inY) = differs.Frame.Contains(x - dx, y - dy) && differs[x - dx, y - dy] ? (x - dx, y - dy) : (x, y);
                        float own = CellPicture.Size(first.Color[inX, inY] - first.Color[outX, outY]);
                        float other = CellPicture.Size(second.Color[inX, inY] - second.Color[outX, outY]);
                        float vote = (own - other) / (own + other + Noise);
                        (sum, count) = (sum + vote, count + 1);
                        (votes[x / 2, y / 2], voters[x / 2, y / 2]) = (votes[x / 2, y / 2] + vote, voters[x / 2, y / 2] + 1);
                    }
                }
            }

            blob.ForEach(at => blame[at.X, at.Y] = sum / count);
        }

        (votes, voters) = (Filters.Gaussian(votes, Reach), Filters.Gaussian(voters, Reach));
        foreach (var (x, y) in differs.Places())
        {
            blame[x, y] = (votes[x / 2, y / 2] + BlobWeight * blame[x, y]) / (voters[x / 2, y / 2] + BlobWeight);
        }

        return blame;
    }
}
