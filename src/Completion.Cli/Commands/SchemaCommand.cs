using System.CommandLine;
using Completion.Cli.Output;
using Completion.Engine.Describing;
using Completion.Pipelines;

namespace Completion.Cli.Commands;

internal sealed class SchemaCommand : Command
{
    public SchemaCommand()
        : base("schema", "Print the JSON Schema of pipeline files, for editors.") =>
        SetAction(_ => Terminal.Print(PipelineSchema.Write(BuiltIn.Catalog).TrimEnd()));
}
