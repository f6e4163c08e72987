using System.Text.Json;
using Completion.Engine.Reporting;
using Completion.Engine.Running;

namespace Completion.Cli.Output;

/// <summary>What <c>run --json</c> prints. Programs read it, so members may be added but never changed.</summary>
internal static class RunJson
{
    public static void WriteMembers(Utf8JsonWriter json, RunRecord run)
    {
        json.WriteString("output", run.Plan.Document.Output);
        WriteTexts(json, "warnings", run.Warnings);
        json.WriteStartArray("stages");
        run.Stages.ForEach(stage => WriteStage(json, stage));
        json.WriteEndArray();
        if (run.Result is Image photo)
        {
            WriteChanges(json, photo.Changes());
        }
    }

    /// <summary>JSON has no infinity, so a figure that is not finite is null.</summary>
    public static void WriteFigure(Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteMeasures(Utf8JsonWriter json, IReadOnlyDictionary<string, double> measures)
    {
        json.WriteStartObject("measures");
        foreach (var (name, value) in measures)
        {
            WriteFigure(json, name, value);
        }

        json.WriteEndObject();
    }

    public static void WriteTexts(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private static void WriteStage(Utf8JsonWriter json, StageRecord stage)
    {
        json.WriteStartObject();
        json.WriteString("id", stage.Step.Id);
        json.WriteString("use", stage.Step.Definition.Name);
        json.WriteNumber("seconds", Math.Round(stage.Seconds, 4));
        json.WriteBoolean("cached", stage.IsCached);
        WriteTexts(json, "notes", stage.Findings.Notes);
        WriteMeasures(json, stage.Findings.Measures);
        json.WriteEndObject();
    }

    private static void WriteChanges(Utf8JsonWriter json, Mask changed)
    {
        json.WriteStartObject("changed");
        json.WriteNumber("x", changed.Bounds.X);
        json.WriteNumber("y", changed.Bounds.Y);
        json.WriteNumber("width", changed.Bounds.Width);
        json.WriteNumber("height", changed.Bounds.Height);
        json.WriteNumber("pixels", changed.Count);
        json.WriteEndObject();
    }
}
