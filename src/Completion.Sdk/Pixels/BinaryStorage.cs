using System.Runtime.InteropServices;

namespace Completion.Sdk;

/// <summary>Raw values and grids in a cache entry. Entries never leave the machine that wrote them.</summary>
internal static class BinaryStorage
{
    public static void WriteValue<T>(this BinaryWriter writer, T value)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public static T ReadValue<T>(this BinaryReader reader)
        where T : unmanaged
    {
        T value = default;
        reader.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    public static void WriteGrid<T>(this BinaryWriter writer, Grid<T> grid)
        where T : unmanaged
    {
        writer.WriteValue((grid.Width, grid.Height));
        writer.Write(MemoryMarshal.AsBytes(grid.Values.AsSpan()));
    }

    public static Grid<T> ReadGrid<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var (width, height) = reader.ReadValue<(int, int)>();
        var grid = new Grid<T>(width, height);
        reader.ReadExactly(MemoryMarshal.AsBytes(grid.Values.AsSpan()));
        return grid;
    }
}
