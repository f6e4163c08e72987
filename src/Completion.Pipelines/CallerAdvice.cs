using System.Text.RegularExpressions;

namespace Completion.Pipelines;

/// <summary>Messages give their cures as flags. This gives a library's caller the calls that stand for those flags.</summary>
internal static partial class CallerAdvice
{
    /// <summary>Does some work, and rewords the failure that it may end in.</summary>
    public static T Around<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (CompletionException error) when (Reword(error.Message) is var message && message != error.Message)
        {
            throw error is BadInputException
                ? new BadInputException(message, error.InnerException)
                : new CompletionException(message, error.InnerException);
        }
    }

    public static string Reword(string message) => Flag().Replace(message, CallFor)
        .Replace("`completion stages` lists", "docs/stages.md lists", StringComparison.Ordinal)
        .Replace(" `completion init` writes one.", "", StringComparison.Ordinal);

    private static string CallFor(Match advice)
    {
        var (verb, flag, value) = (advice.Groups["verb"].Value, advice.Groups["flag"].Value, advice.Groups["value"].Value);
        string Say(string ownVerb, string what) => verb switch
        {
            "" => what,
            [>= 'A' and <= 'Z', ..] => $"{char.ToUpperInvariant(ownVerb[0])}{ownVerb[1..]} {what}",
            _ => $"{ownVerb} {what}",
        };

        return flag switch
        {
            "image" or "mask" => Say("call", $"WithInput(\"{flag}\", …)"),
            "database" => Say("call", $"WithInputFile(\"{flag}\", …)"),
            "input" => Say("call", $"WithInputFile(\"{value.Split('=')[0]}\", …)"),
            "set" => Say("call", "WithOption"),
            "plugin" => Say("call", "WithPlugin"),
            "threads" => Say("call", "WithThreads"),
            "grow" => Say("call", $"WithGrownMask({(int.TryParse(value, out _) ? value : "pixels")})"),
            "invert-mask" => Say("call", "Mask.Invert"),
            "trust" => Say("pass", "trustPlugins: true"),
            "quality" => Say("pass", "a quality"),
            "verbose" => Say("read", "the inner exception"),
            "work" => Say("choose", "work folder"),
            _ => advice.Value,
        };
    }

    /// <summary>A flag with its verb and its value, or else a quoted name, which is matched only to be passed over.</summary>
    [GeneratedRegex(@"(?<=^|[ (])('[^'\n]*'|((?<verb>[Pp]ass|[Aa]dd|[Tt]ry|[Uu]se) )?"
        + @"`?--(?<flag>[a-z][a-z-]*)( (?<value>[a-z.-]+=[\w-]+|[A-Z]+|\d+)\b)?`?)")]
    private static partial Regex Flag();
}
