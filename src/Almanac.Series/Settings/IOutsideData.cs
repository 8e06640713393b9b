namespace Almanac.Series.Settings;

/// <summary>Data that a model's settings carry, beside the sources. They are no setting, so a fit's key covers only what its origin could see.</summary>
internal interface IOutsideData
{
    /// <summary>A fingerprint of all that was published by the origin, which later additions never change.</summary>
    string Digest(DateOnly origin);
}
