using Completion.Engine.Catalog;

namespace Completion.Engine.Plugins;

/// <summary>A plugin that a pipeline asks for, by its full path. A file's own are untrusted until the user says so.</summary>
internal sealed record PluginRequest(string Path, Location At, bool IsTrusted)
{
    /// <summary>The catalog with this plugin's stages. An installed plugin stands in for an untrusted one of its name.</summary>
    public StageCatalog AddTo(StageCatalog catalog)
    {
        if (IsTrusted && System.IO.Path.Exists(Path))
        {
            return catalog.WithPlugin(Path);
        }

        // Only names are read from an untrusted path: none of its code runs.
        string file = Directory.Exists(Path) ? PluginFiles.Locate(Path) : Path;
        if (catalog.HasPluginNamed(file))
        {
            return catalog;
        }

        string cure = $"If you trust it, pass --trust, or install it in '{PluginFiles.UserFolder}'.";
        return IsTrusted ? catalog.WithPlugin(Path) : throw Plugin.Fault(Path, $"is code that would run with your rights. {cure}");
    }
}
