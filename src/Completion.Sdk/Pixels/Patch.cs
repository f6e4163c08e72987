namespace Completion.Sdk;

/// <summary>New pixels for a part of a photo.</summary>
/// <param name="Window">Where <paramref name="Pixels"/> lie in the photo.</param>
/// <param name="Pixels">The window's pixels, with the photo's channels. Not to be changed once handed over.</param>
/// <param name="Region">Which of them replace the photo's. It lies inside the window.</param>
public sealed record Patch(Rect Window, Raster Pixels, Mask Region);
