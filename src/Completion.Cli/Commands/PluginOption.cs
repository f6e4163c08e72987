using System.CommandLine;
using Completion.Cli.Output;
using Completion.Engine;
using Completion.Engine.Catalog;
using Completion.Engine.Plugins;
using Completion.Pipelines;

namespace Completion.Cli.Commands;

internal sealed class PluginOption : Option<string[]>
{
    public PluginOption()
        : base("--plugin")
    {
        HelpName = "PATH";
        Description = "Load the stages of a plugin: its .dll, or its folder. Repeatable.";
    }

    public IEnumerable<PluginRequest> Requests(ParseResult parsed) => (parsed.GetValue(this) ?? [])
        .Select(typed => new PluginRequest(Paths.Resolve(typed, Environment.CurrentDirectory, new(Name)), new(Name), IsTrusted: true));

    /// <summary>Every stage, for a command that has no pipeline. Warns of installed plugins that are broken.</summary>
    public StageCatalog Catalog(ParseResult parsed)
    {
        StageCatalog catalog = Requests(parsed).Aggregate(BuiltIn.Catalog, (known, request) => request.AddTo(known));
        foreach (string fault in catalog.Faults)
        {
            Terminal.Say($"warning: {fault}");
        }

        return catalog;
    }
}
