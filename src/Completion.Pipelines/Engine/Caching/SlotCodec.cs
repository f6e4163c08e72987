using System.Reflection;
using System.Runtime.CompilerServices;
using Completion.Files;

namespace Completion.Engine.Caching;

/// <summary>Stores and recognises the values of slots. A photo that descends from an input is stored as its changes alone.</summary>
internal sealed class SlotCodec
{
    /// <summary>The photos among the inputs, by fingerprint.</summary>
    private readonly Dictionary<string, Image> originals = [];

    public static bool CanStore(object value) =>
        value is Image or IReadOnlyList<Candidate> || value.GetType().Implements(typeof(IStorable<>));

    /// <summary>Null for a value that offers no way to tell it from another.</summary>
    public string? Fingerprint(object value)
    {
        if (value is IFingerprinted own)
        {
            return own.Fingerprint();
        }

        if (!CanStore(value))
        {
            return null;
        }

        using var hashing = new HashingStream(Stream.Null);
        using var writer = new BinaryWriter(hashing);
        Write(writer, value);
        string fingerprint = Convert.ToHexStringLower(hashing.Hash);
        if (value is Image photo)
        {
            originals[fingerprint] = photo;
        }

        return fingerprint;
    }

    public void Write(BinaryWriter writer, object value)
    {
        switch (value)
        {
            case Image photo:
                WritePhoto(writer, photo);
                break;
            case IReadOnlyList<Candidate> candidates:
                writer.WriteEach(candidates, candidate => WriteCandidate(writer, candidate));
                break;
            default:
                Generics.Method<Action<BinaryWriter, object>>(typeof(SlotCodec), nameof(Store), value.GetType())(writer, value);
                break;
        }
    }

    public object Read(BinaryReader reader, Type type) =>
        type == typeof(Image) ? ReadPhoto(reader)
        : type == typeof(IReadOnlyList<Candidate>) ? reader.ReadEach(() => ReadCandidate(reader))
        : Generics.Method<Func<BinaryReader, object>>(typeof(SlotCodec), nameof(Restore), type)(reader);

    private static void Store<T>(BinaryWriter writer, object value)
        where T : IStorable<T> => ((T)value).Store(writer);

    private static object Restore<T>(BinaryReader reader)
        where T : IStorable<T> => T.Restore(reader);

    private void WritePhoto(BinaryWriter writer, Image photo)
    {
        bool IsOriginal(Image known) => known.Decoded.Equals(photo.Decoded) && ReferenceEquals(known.Attachments, photo.Attachments);

        string? original = originals.Keys.FirstOrDefault(fingerprint => IsOriginal(originals[fingerprint]));
        writer.WriteValue((photo.Width, photo.Height, photo.Channels, photo.Depth));
        writer.WriteOptional(original, writer.Write);
        if (original is null)
        {
            writer.WriteBlob(photo.Decoded.Span);
            WritePart(writer, photo.Metadata);
        }

        writer.WriteEach(photo.ChangedTiles, tile => writer.WriteBlob(tile));
        writer.WriteOptional(photo.Gaps, writer.WriteStorable);
    }

    private Image ReadPhoto(BinaryReader reader)
    {
        var (width, height, channels, depth) = reader.ReadValue<(int, int, int, int)>();
        Image? original = reader.ReadOptional(reader.ReadString) is { } fingerprint ? originals[fingerprint] : null;
        return new Image(width, height, channels, depth, original?.Decoded ?? reader.ReadBlob())
        {
            Attachments = original?.Attachments ?? (PhotoMetadata)ReadPart(reader, typeof(PhotoMetadata))!,
            ChangedTiles = [.. reader.ReadEach(() => reader.ReadBlob() is { Length: > 0 } tile ? tile : null)],
            Gaps = reader.ReadOptional(reader.ReadStorable<Mask>),
        };
    }

    /// <summary>Writes metadata, or a part of it, property by property, so that none that is added can be forgotten here.</summary>
    private void WritePart(BinaryWriter writer, object? part)
    {
        writer.Write(part is not null);
        switch (part)
        {
            case Image plane:
                WritePhoto(writer, plane);
                break;
            case byte[] bytes:
                writer.WriteBlob(bytes);
                break;
            case string[] names:
                writer.WriteEach(names, writer.Write);
                break;
            case IConvertible number:
                writer.Write(number.ToDouble(null));
                break;
            case not null:
                PropertiesOf(part.GetType()).ForEach(property => WritePart(writer, property.GetValue(part)));
                break;
        }
    }

    private object? ReadPart(BinaryReader reader, Type type) =>
        !reader.ReadBoolean() ? null
        : type == typeof(Image) ? ReadPhoto(reader)
        : type == typeof(byte[]) ? reader.ReadBlob()
        : type == typeof(string[]) ? reader.ReadEach(reader.ReadString).ToArray()
        : type.IsEnum ? Enum.ToObject(type, (long)reader.ReadDouble())
        : type.IsPrimitive ? ((IConvertible)reader.ReadDouble()).ToType(type, null)
        : ReadRecord(reader, type);

    private object ReadRecord(BinaryReader reader, Type type)
    {
        object record = RuntimeHelpers.GetUninitializedObject(type);
        foreach (PropertyInfo property in PropertiesOf(type))
        {
            property.SetValue(record, ReadPart(reader, Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType));
        }

        return record;
    }

    private static List<PropertyInfo> PropertiesOf(Type record) =>
        [.. record.GetProperties().Where(one => one.CanWrite && one.GetIndexParameters() is []).OrderBy(one => one.MetadataToken)];

    private static void WriteCandidate(BinaryWriter writer, Candidate candidate)
    {
        writer.WriteStorable(candidate.Hole);
        writer.Write(candidate.Origin);
        writer.WriteValue(candidate.State);
        writer.WriteOptional(candidate.Scene, scene =>
        {
            writer.Write(scene.Path);
            writer.Write(scene.Width);
            writer.Write(scene.Height);
            writer.Write(scene.Distance);
        });
        writer.WriteEach<Placement>(candidate.Placement is { } placement ? [placement] : [], writer.WriteValue);
        writer.WriteOptional(candidate.Patch, patch =>
        {
            writer.WriteValue(patch.Window);
            writer.WriteEach(patch.Pixels.Planes, writer.WriteGrid);
            writer.WriteStorable(patch.Region);
        });
        writer.WriteFigures(candidate.Costs);
        writer.WriteFigures(candidate.Weights);
        writer.WriteValue(candidate.Source);
        writer.Write(candidate.Certainty);
        writer.Write(candidate.Handicap);
        writer.Write(candidate.SettlesHole);
        writer.Write(candidate.Rank);
        writer.WriteEach(candidate.Caveats, writer.Write);
        writer.Write(candidate.IsChosen);
    }

    private static Candidate ReadCandidate(BinaryReader reader) =>
        new(reader.ReadStorable<Mask>(), reader.ReadString(), reader.ReadValue<CandidateState>())
        {
            Scene = reader.ReadOptional(() => new Scene(reader.ReadString(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble())),
            Placement = reader.ReadEach(reader.ReadValue<Placement>) is [var placement] ? placement : null,
            Patch = reader.ReadOptional(() =>
                new Patch(reader.ReadValue<Rect>(), new Raster(reader.ReadEach(reader.ReadGrid<float>)), reader.ReadStorable<Mask>())),
            Costs = reader.ReadFigures(),
            Weights = reader.ReadFigures(),
            Source = reader.ReadValue<CandidateSource>(),
            Certainty = reader.ReadDouble(),
            Handicap = reader.ReadDouble(),
            SettlesHole = reader.ReadBoolean(),
            Rank = reader.ReadInt32(),
            Caveats = reader.ReadEach(reader.ReadString),
            IsChosen = reader.ReadBoolean(),
        };
}
