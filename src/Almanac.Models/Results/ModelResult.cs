namespace Almanac.Models.Results;

/// <summary>What one model gave at one origin. Plain data, so that it can be cached.</summary>
internal sealed record ModelResult
{
    public IReadOnlyList<ForecastPath> Forecasts { get; init; } = [];

    /// <summary>One for each unit, or one with <c>Panel.NoUnit</c>.</summary>
    public IReadOnlyList<Fit> Fits { get; init; } = [];

    /// <summary>Named arrays from which the family can warm-start, skip a refit or compute news.</summary>
    public IReadOnlyDictionary<string, double[]>? State { get; init; }

    /// <summary>Combination weights at every origin; pooling weights when detailed.</summary>
    public IReadOnlyList<Weight> Weights { get; init; } = [];

    /// <summary>What a forecaster should know, such as a series left out or a variance on its floor.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public IReadOnlyList<Component> Components { get; init; } = [];

    public IReadOnlyList<Diagnostic> Diagnostics { get; init; } = [];

    public IReadOnlyList<Residuals> Residuals { get; init; } = [];

    public IReadOnlyList<Response> Responses { get; init; } = [];

    public IReadOnlyList<ScenarioForecast> Scenarios { get; init; } = [];

    /// <summary>Conclusions in plain sentences, for the report.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    public ForecastPath? Find(string variable, string unit) => Forecasts.FirstOrDefault(path => path.Variable == variable && path.Unit == unit);

    /// <summary>The forecast of a period, in whichever of the variable's paths holds it.</summary>
    public Distributions.Predictive? At(string variable, string unit, Series.Period period) =>
        Forecasts.Where(path => path.Variable == variable && path.Unit == unit).Select(path => path.At(period)).FirstOrDefault(step => step is not null);

    /// <summary>Joins results that were estimated separately, such as one for each unit. Keys of their states must differ.</summary>
    public static ModelResult Join(IReadOnlyList<ModelResult> parts) => new()
    {
        Forecasts = [.. parts.SelectMany(part => part.Forecasts)],
        Fits = [.. parts.SelectMany(part => part.Fits)],
        State = parts.Any(part => part.State is not null) ? parts.Select(part => part.State).OfType<IReadOnlyDictionary<string, double[]>>().SelectMany(state => state).ToDictionary() : null,
        Weights = [.. parts.SelectMany(part => part.Weights)],
        Warnings = [.. parts.SelectMany(part => part.Warnings)],
        Parameters = [.. parts.SelectMany(part => part.Parameters)],
        Components = [.. parts.SelectMany(part => part.Components)],
        Diagnostics = [.. parts.SelectMany(part => part.Diagnostics)],
        Residuals = [.. parts.SelectMany(part => part.Residuals)],
        Responses = [.. parts.SelectMany(part => part.Responses)],
        Scenarios = [.. parts.SelectMany(part => part.Scenarios)],
        Findings = [.. parts.SelectMany(part => part.Findings)],
    };
}
