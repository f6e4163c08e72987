namespace Completion.Sdk;

/// <summary>A slot's type that the report can show.</summary>
public interface IPictured
{
    /// <summary>Pictures of the value.</summary>
    IEnumerable<Picture> Pictures();
}
