using System.CommandLine;
using System.Globalization;

namespace Completion.Cli.Commands;

/// <summary>Flags that several commands share.</summary>
internal static class Flags
{
    public static Option<bool> Quiet() => new("--quiet") { Description = "Print only warnings and errors." };

    public static Option<string> Database() =>
        new("--database") { HelpName = "PATH", Description = "A database file, or a folder of photos." };

    public static Option<bool> Trust() =>
        new("--trust") { Description = "Load the plugins that the pipeline file names. They run with your rights." };

    public static Option<int?> Threads() => Number("--threads", 1, 1024, "How many cores to use. The result is the same. [default: all]");

    public static Option<int?> Number(string name, int least, int most, string description) => new(name)
    {
        HelpName = "N",
        Description = description,
        CustomParser = result =>
        {
            string text = result.Tokens[^1].Value;
            if (!int.TryParse(text, CultureInfo.InvariantCulture, out int number) || number < least || number > most)
            {
                result.AddError($"{name} cannot be '{text}'. Give a whole number from {least} to {most}.");
            }

            return number;
        },
    };
}
