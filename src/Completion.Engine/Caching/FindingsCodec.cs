using Completion.Engine.Reporting;
using Completion.Engine.Running;

namespace Completion.Engine.Caching;

/// <summary>Stores what a stage said and showed, its picture files included, so that a cached run has the same report.</summary>
internal static class FindingsCodec
{
    public static void Write(BinaryWriter writer, Findings findings, WorkFolder work)
    {
        writer.WriteEach(findings.Warnings, writer.Write);
        writer.WriteEach(findings.Notes, writer.Write);
        writer.WriteFigures(findings.Measures);
        writer.WriteEach(findings.Curves, curve =>
        {
            writer.Write(curve.YLabel);
            writer.Write(curve.XLabel);
            writer.WriteEach(curve.Points, writer.WriteValue);
            writer.Write(curve.LogX);
            writer.Write(curve.LogY);
        });
        writer.WriteEach(findings.Galleries, gallery =>
        {
            writer.Write(gallery.Title);
            writer.WriteEach(gallery.Pictures, picture =>
            {
                writer.Write(picture.File);
                writer.Write(picture.Caption);
                writer.WriteFigures(picture.Figures);
                writer.WriteOptional(picture.Choice, writer.Write);
                writer.WriteBlob(File.ReadAllBytes(work.PathOf(picture.File)));
            });
        });
    }

    public static Findings Read(BinaryReader reader, WorkFolder work)
    {
        var findings = new Findings();
        findings.Warnings.AddRange(reader.ReadEach(reader.ReadString));
        findings.Notes.AddRange(reader.ReadEach(reader.ReadString));
        foreach (var (name, value) in reader.ReadFigures())
        {
            findings.Measures[name] = value;
        }

        findings.Curves.AddRange(reader.ReadEach(() =>
            new Curve(reader.ReadString(), reader.ReadString(), reader.ReadEach(reader.ReadValue<(double, double)>))
            {
                LogX = reader.ReadBoolean(),
                LogY = reader.ReadBoolean(),
            }));
        findings.Galleries.AddRange(reader.ReadEach(() => new SavedGallery(reader.ReadString(), reader.ReadEach(() =>
        {
            var picture =
                new SavedPicture(reader.ReadString(), reader.ReadString(), reader.ReadFigures(), reader.ReadOptional(reader.ReadString));
            File.WriteAllBytes(work.Claim(picture.File), reader.ReadBlob());
            return picture;
        }))));
        return findings;
    }
}
