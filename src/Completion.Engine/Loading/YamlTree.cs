using System.Text.RegularExpressions;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace Completion.Engine.Loading;

/// <summary>Parses YAML into nodes that know where they stand. It builds no object that the text names.</summary>
internal sealed partial class YamlTree
{
    public const int MostLevels = 32, MostValues = 100_000;

    private readonly Dictionary<AnchorName, (Node Node, int Values, int Levels)> anchors = [];
    private readonly Parser parser;
    private readonly string source;
    private readonly List<Problem> problems;
    private int values, deepest;

    private YamlTree(string text, string source, List<Problem> problems) =>
        (parser, this.source, this.problems) = (new Parser(new StringReader(text)), source, problems);

    /// <summary>Faults that leave the rest readable go to <paramref name="problems"/>; the others are thrown.</summary>
    public static Node Parse(string text, string source, List<Problem> problems)
    {
        RefuseTrouble(text, source);
        var tree = new YamlTree(text.Contains('\\', StringComparison.Ordinal) ? ForgiveWindowsPaths(text) : text, source, problems);
        try
        {
            return tree.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            Mark mark = error is YamlException yaml ? yaml.Start : tree.parser.Current?.End ?? Mark.Empty;
            throw new PipelineException(
                tree.Locate(mark),
                $"This is not valid YAML: {error.Message.TrimEnd('.')}. "
                    + "Check the indentation, and put text that holds : or # in single quotes.");
        }
    }

    /// <summary>
    /// Tabs and the like, for which the parser's own message is a riddle, and runs of brackets, which it reads whole before it says a word.
    /// </summary>
    private static void RefuseTrouble(string text, string source)
    {
        int number = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            number++;
            ReadOnlySpan<char> content = line.TrimStart(" \t-");
            int tab = line[..^content.Length].IndexOf('\t');
            if (tab >= 0 && content is not ([] or ['#', ..]))
            {
                throw new PipelineException(
                    new(source, number, tab + 1), "YAML does not allow a tab for indentation. Replace it with spaces.");
            }

            // What pasting from a web page leaves behind.
            int hardSpace = line.IndexOf(":\u00A0") is >= 0 and int colon ? colon + 1 : content is ['\u00A0', ..] ? line.IndexOf('\u00A0') : -1;
            if (content is not ['#', ..] && (hardSpace >= 0 || line.StartsWith("```")))
            {
                string cure = hardSpace >= 0 ? "This is a no-break space. Type a plain one." : "This is a Markdown fence. Delete the line.";
                throw new PipelineException(new(source, number, Math.Max(hardSpace, 0) + 1), cure);
            }

            if (content is not ['#', ..] && line.Count('[') + line.Count('{') - line.Count(']') - line.Count('}') > MostLevels)
            {
                throw TooDeep(new(source, number, line.IndexOfAny('[', '{') + 1));
            }
        }
    }

    /// <summary>In "photos\new.jpg" nobody means a line break. Escapes that programs write, such as \\ and \u00e9, are kept.</summary>
    private static string ForgiveWindowsPaths(string text) => DoubleQuoted().Replace(text, quoted =>
        Escape().Replace(quoted.Value[..^1], "").Contains('\\', StringComparison.Ordinal) ? quoted.Value.Replace('\\', '/') : quoted.Value);

    [GeneratedRegex("""(?<=(^|[:,\[{-])[ ]*)"([^"\\\n]|\\[^\n])*"(?=[ ]*($|[#,\]}]))""", RegexOptions.Multiline)]
    private static partial Regex DoubleQuoted();

    [GeneratedRegex("""\\([\\"/]|x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})""")]
    private static partial Regex Escape();

    private static PipelineException TooDeep(Location at) =>
        new(at, $"The YAML nests deeper than {MostLevels} levels, the limit. Flatten it.");

    private Node ReadDocument()
    {
        parser.Consume<Events.StreamStart>();
        if (!parser.TryConsume<Events.DocumentStart>(out _))
        {
            return new Scalar(null, new(source, 1, 1));
        }

        Node root = Read(level: 1);
        parser.Consume<Events.DocumentEnd>();
        if (parser.TryConsume<Events.DocumentStart>(out var second) && Read(level: 1) is not Scalar { Text: null })
        {
            problems.Add(new(Locate(second.Start), "A second YAML document starts here. Keep one pipeline in a file."));
        }

        return root;
    }

    private Node Read(int level)
    {
        if (parser.TryConsume<Events.AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var anchored))
            {
                throw new PipelineException(
                    Locate(alias.Start), $"No anchor &{alias.Value} is complete before this line. Define it first.");
            }

            Count(anchored.Values, level + anchored.Levels, Locate(alias.Start));
            return anchored.Node;
        }

        var start = parser.Consume<Events.NodeEvent>();
        var (at, valuesBefore, deepestBefore) = (Locate(start.Start), values, deepest);
        deepest = 0;
        Count(1, level, at);
        Node node = start switch
        {
            Events.Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new Scalar(null, at),
            Events.Scalar scalar => new Scalar(scalar.Value, at),
            Events.SequenceStart => ReadSequence(level, at),
            _ => ReadMapping(level, at),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, values - valuesBefore, deepest - level);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private Sequence ReadSequence(int level, Location at)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
        {
            items.Add(Read(level + 1));
        }

        return new Sequence(items, at);
    }

    private Mapping ReadMapping(int level, Location at)
    {
        var (entries, merged) = (new OrderedDictionary<string, Setting>(), new List<Setting>());
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            Node key = Read(level + 1), value = Read(level + 1);
            if (key is not Scalar { Text: { } name })
            {
                problems.Add(new(key.At, "A key must be a plain name. Write it as name: value."));
            }
            else if (name == "<<")
            {
                merged.AddRange((value is Sequence many ? many.Items : [value]).OfType<Mapping>().SelectMany(map => map.Entries));
            }
            else if (!entries.TryAdd(Names.Canonical(name), new Setting(name, value, key.At)))
            {
                problems.Add(new(key.At,
                    $"'{name}' is repeated; it is first set on line {entries[Names.Canonical(name)].At.Line}. Remove one of them."));
            }
        }

        merged.ForEach(setting => entries.TryAdd(Names.Canonical(setting.Name), setting));
        return new Mapping([.. entries.Values], at);
    }

    private void Count(int more, int level, Location at)
    {
        (values, deepest) = (values + more, Math.Max(deepest, level));
        if (level > MostLevels)
        {
            throw TooDeep(at);
        }

        if (values > MostValues)
        {
            throw new PipelineException(
                at, $"With its aliases expanded, the YAML holds more than {MostValues} values, the limit. Use fewer.");
        }
    }

    private Location Locate(Mark mark) => new(source, (int)mark.Line, (int)mark.Column);
}
