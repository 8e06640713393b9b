namespace Almanac.Series.Settings;

/// <summary>Marks a key whose value must stay out of logs, manifests, reports and errors.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SecretAttribute : Attribute;
