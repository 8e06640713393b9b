namespace Almanac.Models;

/// <summary>Registers a settings type as the model family that a pipeline's <c>type:</c> names.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ModelTypeAttribute(string name) : Attribute
{
    public string Name { get; } = name;
}
