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
        Command command = parsed.CommandResult.Command;

        // The parser takes a misspelt flag for an argument, if there is one free.
        string? stray =
            parsed.CommandResult.Tokens.Select(token => token.Value).Where(word => word.StartsWith("--", StringComparison.Ordinal))
            .Concat(parsed.Errors.Count > 0 ? parsed.UnmatchedTokens : []).FirstOrDefault();
        if (stray is null && parsed.Errors.Count == 0)
        {
            return;
        }

        string help = $"See `{PathTo(parsed.CommandResult)} --help`.";
        string takes = command.Arguments.Count > 1 ? $" It takes {string.Join(" and ", command.Arguments.Select(a => a.Name))}." : "";
        string? nearest = Names.Nearest(stray ?? "", command.Children.Where(child => child is not Argument).Select(child => child.Name));
        throw new BadInputException(
            stray is null ? $"{parsed.Errors[0].Message}{takes} {help}"
            : command is RootCommand && Presets.Find(stray) is { } preset
                ? $"'{stray}' is a preset, not a command. Use `completion run {preset}`."
            : PhotoReader.HasPhotoExtension(stray) ? $"'{stray}' needs a flag before it, such as --image or --mask. {help}"
            : $"'{stray}' is not understood here. {(nearest is null ? help : $"Did you mean '{nearest}'?")}");
    }

    private static string PathTo(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathTo(parent)} {result.Command.Name}" : "completion";
}
