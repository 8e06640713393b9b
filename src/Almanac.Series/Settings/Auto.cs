namespace Almanac.Series.Settings;

/// <summary>The word <c>auto</c>, as the argument of a setting's form.</summary>
internal enum Auto
{
    /// <summary>Chosen from the data known at each origin.</summary>
    [Spelled("auto")]
    FromData,
}
