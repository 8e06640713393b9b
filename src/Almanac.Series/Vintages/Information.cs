namespace Almanac.Series.Vintages;

/// <summary>Whether a forecast saw the data as they were published, or a later vintage cut back by publication lags.</summary>
internal enum Information
{
    Real,
    Pseudo,
}
