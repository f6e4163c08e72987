using System.CommandLine;
using System.CommandLine.Parsing;
using Completion.Engine;
using Completion.Files;
using Completion.Pipelines;

namespace Completion.Cli;

/// <summary>Turns a command line that does not parse into a short message, in place of a page of help.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        if (FaultOf(parsed) is { } fault)
        {
            throw new BadInputException(fault);
        }
    }

    private static string? FaultOf(ParseResult parsed)
    {
        CommandResult result = parsed.CommandResult;

        // The parser takes whatever follows a flag for its value, even the next flag.
        foreach (OptionResult flag in result.Children.OfType<OptionResult>())
        {
            if (flag.Tokens.FirstOrDefault(IsFlag) is { } next)
            {
                return $"{flag.IdentifierToken?.Value} needs a value before '{next.Value}'. {Help(result)}";
            }
        }

        // And it takes a misspelt flag for an argument, if there is one free.
        if (result.Tokens.FirstOrDefault(IsFlag) is { } misspelt)
        {
            return Stray(misspelt.Value, result);
        }

        return parsed.Errors.Count == 0 ? null
            : parsed.UnmatchedTokens is [var stray, ..] ? Stray(stray, result)
            : InParsersWords(parsed.Errors[0], result);
    }

    private static bool IsFlag(Token token) => token.Value.StartsWith("--", StringComparison.Ordinal);

    private static string Stray(string word, CommandResult result)
    {
        if (result.Command is RootCommand && Presets.Find(word) is { } preset)
        {
            return $"'{word}' is a preset, not a command. Use `completion run {preset}`.";
        }

        if (PhotoReader.HasPhotoExtension(word))
        {
            return $"'{word}' needs a flag before it, such as --image or --mask. {Help(result)}";
        }

        string? nearest = Names.Nearest(word, result.Command.Children.Where(child => child is not Argument).Select(child => child.Name));
        return $"'{word}' is not understood here. {(nearest is null ? Help(result) : $"Did you mean '{nearest}'?")}";
    }

    private static string InParsersWords(ParseError error, CommandResult result)
    {
        // It lists an argument's choices on lines of their own.
        string message = error.Message.ReplaceLineEndings("").Replace('\t', ' ').TrimEnd('.');
        IList<Argument> arguments = result.Command.Arguments;
        string takes = arguments.Count > 1 ? $" It takes {string.Join(" and ", arguments.Select(argument => argument.Name))}." : "";
        return $"{message}.{takes} {Help(result)}";
    }

    private static string Help(CommandResult result) => $"See `{PathTo(result)} --help`.";

    private static string PathTo(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathTo(parent)} {result.Command.Name}" : "completion";
}
