namespace Almanac.Models;

/// <summary>A reference to another model of the same pipeline, which is then estimated first.</summary>
/// <param name="Text">The model's key under <c>models</c>.</param>
public readonly record struct ModelName(string Text)
{
    /// <summary>Wraps a model's name.</summary>
    public static implicit operator ModelName(string text) => new(text);

    /// <summary>The name.</summary>
    public override string ToString() => Text;
}
