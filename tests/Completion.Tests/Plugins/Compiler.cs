using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Completion.Tests.Plugins;

/// <summary>Builds plugins from a few lines of source.</summary>
internal static class Compiler
{
    private const string Usings = "global using System; global using System.Collections.Generic; global using Completion.Sdk;";

    private static string Sdk => typeof(IStage).Assembly.Location;

    /// <summary>Writes a library that uses the Sdk and any others, and returns its full path.</summary>
    public static string Plugin(this TempFolder folder, string file, string source, params string[] libraries) =>
        folder.Library(file, Usings + source, [Sdk, .. libraries]);

    public static string Library(this TempFolder folder, string file, string source, params string[] libraries)
    {
        IEnumerable<string> framework = new[] { "System.Private.CoreLib.dll", "System.Runtime.dll" }
            .Select(name => Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), name));
        var result = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(file),
            [CSharpSyntaxTree.ParseText(source)],
            framework.Concat(libraries).Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)).Emit(folder.Write(file, ""));
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return folder[file];
    }

    /// <summary>The source of a stage that has no ports.</summary>
    public static string Stage(string name, string run = "", string members = "") =>
        $$"""[Stage("{{name}}", "For a test.")] record Mine : IStage { {{members}} public void Run(IStageContext run) { {{run}} } }""";
}
