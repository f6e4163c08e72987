namespace Completion.Files;

/// <summary>A channel of a JPEG. An MCU holds <paramref name="Across"/> × <paramref name="Down"/> of its blocks.</summary>
/// <param name="Id">Its name in the file.</param>
/// <param name="Across">Its horizontal sampling factor.</param>
/// <param name="Down">Its vertical sampling factor.</param>
/// <param name="Table">The number of its quantisation table.</param>
internal sealed record JpegComponent(byte Id, int Across, int Down, byte Table);

/// <summary>
/// How a JPEG cuts its picture into blocks (ITU-T T.81, A.2 and B.2.2). They come in minimum coded units (MCUs), which hold those of
/// every component for one rectangle of pixels. A row of MCUs is kept as one array of blocks, MCU after MCU.
/// </summary>
/// <param name="Marker">That of its header, which tells the kind of coding.</param>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Components">The channels.</param>
/// <param name="Steps">The quantisation tables, by their numbers, in zigzag order.</param>
internal sealed record JpegFrame(byte Marker, int Width, int Height, JpegComponent[] Components, int[]?[] Steps)
{
    private const byte Precision = 8, MostTables = 4;

    /// <summary>Where each component's blocks begin in an MCU, and last how many that has.</summary>
    private readonly int[] starts =
        [.. Enumerable.Range(0, Components.Length + 1).Select(count => Components.Take(count).Sum(one => one.Across * one.Down))];

    public bool IsProgressive => Marker == JpegMarker.Progressive;

    public int McuWidth { get; } = DctBlock.Side * Components.Max(component => component.Across);

    public int McuHeight { get; } = DctBlock.Side * Components.Max(component => component.Down);

    public int Columns => (Width + McuWidth - 1) / McuWidth;

    public int Rows => (Height + McuHeight - 1) / McuHeight;

    public int BlocksInMcu => starts[^1];

    public int BlocksInRow => Columns * BlocksInMcu;

    public static InvalidDataException Damaged() => new("its coded data is damaged or irregular");

    /// <exception cref="InvalidDataException">Its blocks cannot be read. The message says why.</exception>
    public static JpegFrame Of(JpegFile file)
    {
        if (file.Segments.FindAll(segment => segment.Marker is >= JpegMarker.Baseline and <= JpegMarker.Progressive) is not [var header]
            || header.Content.ToArray() is not [Precision, _, _, _, _, var count and (1 or 3 or 4), .. var list]
            || list.Length != 3 * count)
        {
            throw new InvalidDataException("it has a rare kind of coding, such as arithmetic");
        }

        // A lone component has no other to be sampled against.
        JpegComponent Read(byte[] entry) => new(entry[0], count == 1 ? 1 : entry[1] >> 4, count == 1 ? 1 : entry[1] & 15, entry[2]);
        var (height, width) = ((int)BigEndian.At(header.Content.Span, 1, 2), (int)BigEndian.At(header.Content.Span, 3, 2));
        var frame = new JpegFrame(header.Marker, width, height, [.. list.Chunk(3).Select(Read)], ReadSteps(file, header.Position));
        return Array.TrueForAll(frame.Components, frame.IsSound) ? frame : throw Damaged();
    }

    /// <summary>The index in a row of the block that is the component's x-th from the left, and the y-th from that row's top.</summary>
    public int IndexOf(int component, int x, int y)
    {
        int across = Components[component].Across;
        return x / across * BlocksInMcu + starts[component] + y * across + x % across;
    }

    /// <summary>The pixels that a row of MCUs covers.</summary>
    public Rect RowArea(int index) => new(0, index * McuHeight, Width, McuHeight);

    /// <summary>The columns and rows of the MCUs that cover some pixels.</summary>
    public Rect McusOver(Rect area) =>
        Rect.FromEdges(area.X / McuWidth, area.Y / McuHeight, (area.Right - 1) / McuWidth + 1, (area.Bottom - 1) / McuHeight + 1);

    /// <summary>The pixels that some columns and rows of MCUs cover.</summary>
    public Rect AreaOf(Rect mcus) => Rect.FromEdges(
        mcus.X * McuWidth, mcus.Y * McuHeight, Math.Min(Width, mcus.Right * McuWidth), Math.Min(Height, mcus.Bottom * McuHeight));

    /// <summary>The pixels that a component's first block covers.</summary>
    public Rect BlockArea(int component) => new(0, 0, McuWidth / Components[component].Across, McuHeight / Components[component].Down);

    public JpegFrame Transposed() => new(Marker, Height, Width,
        Array.ConvertAll(Components, component => component with { Across = component.Down, Down = component.Across }),
        Array.ConvertAll(Steps, steps => steps?.Select((_, place) => steps[DctBlock.Transposed(place)]).ToArray()));

    /// <summary>The segments that <see cref="Of"/> reads.</summary>
    public byte[] ToSegments()
    {
        byte[] Table(byte number) => Steps[number] is { } steps && steps.Max() > byte.MaxValue
            ? [(byte)(0x10 | number), .. steps.SelectMany(BigEndian.Of16)]
            : [number, .. Array.ConvertAll(Steps[number]!, step => (byte)step)];

        byte[] tables = [.. Components.Select(component => component.Table).Distinct().SelectMany(number =>
            JpegSegment.Of(JpegMarker.QuantizationTable, Table(number)))];
        byte[] list = [.. Components.SelectMany(one => new[] { one.Id, (byte)(one.Across << 4 | one.Down), one.Table })];
        byte[] size = [.. BigEndian.Of16(Height), .. BigEndian.Of16(Width)];
        return [.. tables, .. JpegSegment.Of(Marker, [Precision, .. size, (byte)Components.Length, .. list])];
    }

    /// <summary>A table has its number, a flag for steps of two bytes, and its steps. One that changes in mid-picture is refused.</summary>
    private static int[]?[] ReadSteps(JpegFile file, int pictureStart)
    {
        var tables = new int[]?[MostTables];
        foreach (JpegSegment segment in file.Segments.Where(segment => segment.Marker == JpegMarker.QuantizationTable))
        {
            for (int at = 0, size = 0; at < segment.Content.Length; at += 1 + DctBlock.Length * size)
            {
                (int number, size) = (segment.Content.Span[at] & 15, segment.Content.Span[at] < 0x10 ? 1 : 2);
                int StepAt(int place) => (int)BigEndian.At(segment.Content.Span, at + 1 + place * size, size);
                int[] steps = [.. Enumerable.Range(0, DctBlock.Length).Select(StepAt)];
                if (number >= MostTables || (segment.Position > pictureStart && tables[number]?.SequenceEqual(steps) == false))
                {
                    throw Damaged();
                }

                tables[number] = steps;
            }
        }

        return tables;
    }

    private bool IsSound(JpegComponent component) =>
        component is { Across: >= 1 and <= 4, Down: >= 1 and <= 4 } && Steps.ElementAtOrDefault(component.Table)?.Min() > 0
        && McuWidth / DctBlock.Side % component.Across == 0 && McuHeight / DctBlock.Side % component.Down == 0;
}
