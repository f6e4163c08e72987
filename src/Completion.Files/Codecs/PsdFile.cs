namespace Completion.Files;

/// <summary>The sections of a Photoshop file: a header, a palette, resources, layers, and the merged picture.</summary>
internal static class PsdFile
{
    private const int HeaderBytes = 26;

    /// <summary>Whether its layers take any room. Lengths in the large variant, version 2, have 8 bytes there.</summary>
    public static bool HasLayers(byte[] file)
    {
        int After(int section) => (int)Math.Min(file.Length, section + 4 + BigEndian.At(file, section, 4));
        int lengthBytes = BigEndian.At(file, 4, 2) == 2 ? 8 : 4;
        return BigEndian.At(file, After(After(HeaderBytes)), lengthBytes) > 4 * lengthBytes;
    }
}
