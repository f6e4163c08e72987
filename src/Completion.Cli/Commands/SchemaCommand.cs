using System.CommandLine;
using Completion.Cli.Output;
using Completion.Engine.Describing;

namespace Completion.Cli.Commands;

internal sealed class SchemaCommand : Command
{
    private readonly PluginOption plugin = new();

    public SchemaCommand()
        : base("schema", "Print the JSON Schema of pipeline files, for editors.")
    {
        Add(plugin);
        SetAction(parsed => Terminal.Print(PipelineSchema.Write(plugin.Catalog(parsed)).TrimEnd()));
    }
}
