using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.External;

/// <summary>Somebody else's forecasts, read from a file and scored like any model's.</summary>
[ModelType("external")]
public sealed record ExternalSettings : ModelSettings
{
    /// <summary>The variable that they forecast, in the same units of measure.</summary>
    public required Formula Target { get; init; }

    /// <summary>A table with a row for each forecast, relative to the pipeline's file: CSV, TSV, xlsx, xls or Parquet.</summary>
    public required string Path { get; init; }

    /// <summary>The file's column names, where they are not origin, period, unit, value and sd.</summary>
    public ExternalColumns Columns { get; init; } = new();

    /// <summary>Keep only the rows in which these columns hold these texts, such as { forecaster: IMF }. Default: all rows.</summary>
    public IReadOnlyDictionary<string, string> Where { get; init; } = new Dictionary<string, string>();

    /// <summary>A forecast dated longer than this before an origin is not used there, such as 3m. Default: no limit.</summary>
    public CalendarSpan? MaxAge { get; init; }

    /// <summary>For a file without an origin column: each forecast counts as made this long after its period ends, such as 25d.</summary>
    public CalendarSpan? PublicationLag { get; init; }

    /// <summary>The file's rows, which the pipeline's runner supplies.</summary>
    internal ExternalForecasts? Forecasts { get; init; }

    internal override IEnumerable<Formula> Targets => [Target];

    internal override ModelResult Run(ModelContext context) => ExternalModel.Run(this, context);

    internal override IEnumerable<SettingProblem> Check()
    {
        if (PublicationLag is not null && Columns.Origin is not null)
        {
            yield return new("publication_lag", "forecasts are dated either by 'columns.origin' or by 'publication_lag'; remove one");
        }

        if (Sample is not null)
        {
            yield return new("sample", "nothing is estimated for external forecasts; remove 'sample', or use scoring.windows to score part of them");
        }
    }
}

/// <summary>The names of the columns in a file of forecasts.</summary>
public sealed record ExternalColumns
{
    /// <summary>The date on which the forecast was published. Default: origin.</summary>
    public string? Origin { get; init; }

    /// <summary>The period forecast; a date stands for the target's period that holds it. Default: period.</summary>
    public string? Period { get; init; }

    /// <summary>The country or other unit. Default: unit, if the file has it.</summary>
    public string? Unit { get; init; }

    /// <summary>The point forecast. Default: value, or else mean.</summary>
    public string? Value { get; init; }

    /// <summary>The standard deviation of a normal predictive density. Default: sd, if the file has it.</summary>
    public string? Sd { get; init; }
}
