namespace Almanac.Series.Vintages;

/// <summary>Whether a forecast saw the data as they were published, or a later vintage cut back by publication lags.</summary>
internal enum Information
{
    /// <summary>The data as they were published by the origin.</summary>
    Real,

    /// <summary>A later vintage, cut back to the periods that were out by the origin.</summary>
    Pseudo,
}
