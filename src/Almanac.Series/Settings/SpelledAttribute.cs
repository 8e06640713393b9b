namespace Almanac.Series.Settings;

/// <summary>The pipeline's spelling of a property or enum member, where it is not the name in snake case (<c>2sls</c>).</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
internal sealed class SpelledAttribute(string spelling) : Attribute
{
    public string Spelling { get; } = spelling;
}
