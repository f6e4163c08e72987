using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Variational;

/// <summary>Differences along one run. Any that would reach past the frame is zero.</summary>
internal readonly ref struct Stencil
{
    private readonly Cells columns;

    [MethodImpl(Inline)]
    public Stencil(Lattice lattice, Run run)
    {
        columns = new Cells(ref lattice.Columns.Slice(run.X, run.Length + 2)[1]);
        Row = lattice.Stride;
        HasAbove = new Vector<float>(run.Y > 0 ? 1f : 0f);
        HasBelow = new Vector<float>(run.Y + 1 < lattice.Height ? 1f : 0f);
    }

    /// <summary>What to add to an index to reach the cell below.</summary>
    public nint Row { get; }

    public Vector<float> HasAbove { get; }

    public Vector<float> HasBelow { get; }

    /// <summary>1 in the lanes whose cell is in the grid, and else 0.</summary>
    [MethodImpl(Inline)]
    public Vector<float> Has(nint k) => columns[k];

    [MethodImpl(Inline)]
    public Vector<float> Across(Cells u, nint k) => Has(k + 1) * (u[k + 1] - u[k]);

    [MethodImpl(Inline)]
    public Vector<float> Down(Cells u, nint k) => HasBelow * (u[k + Row] - u[k]);

    /// <summary>Minus the adjoint of (<see cref="Across"/>, <see cref="Down"/>), for a field that is zero where they must be.</summary>
    [MethodImpl(Inline)]
    public Vector<float> Divergence(Cells px, Cells py, nint k) => px[k] - px[k - 1] + (py[k] - py[k - Row]);
}
