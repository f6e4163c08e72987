namespace Completion.Sdk;

/// <summary>Fills in a photo's samples part by part, as they are first read. It must be thread-safe.</summary>
internal interface IWindowDecoder
{
    /// <summary>Makes sure that a window's samples are there.</summary>
    void Decode(Rect window);
}
