using Almanac.Evaluation;
using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Series.Vintages;

namespace Almanac.Reports;

/// <summary>All that the report, the summary and the terminal tables are made from.</summary>
internal sealed record RunReport
{
    public required string Pipeline { get; init; }

    public string? Description { get; init; }

    public required string RunId { get; init; }

    /// <summary>The product's version.</summary>
    public required string Version { get; init; }

    public required DateTimeOffset Started { get; init; }

    /// <summary>In the pipeline's order.</summary>
    public required IReadOnlyDictionary<string, ModelSettings> Models { get; init; }

    /// <summary>The model that the first screen quotes, if the pipeline names one.</summary>
    public string? Headline { get; init; }

    public required ScoringSettings Scoring { get; init; }

    /// <summary>For history, labels, ragged edges and revisions. Nothing later than the results' origin may be read from it.</summary>
    public required Timeline Timeline { get; init; }

    public required BacktestResult Results { get; init; }

    public required RunTables Tables { get; init; }

    /// <summary>Everything that is wrong, in plain sentences: the sources', the models' and the run's own warnings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Labelled facts on where the run came from: the pipeline's hash, each source's vintages, the outturn rule.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Provenance { get; init; } = [];
}
