using Almanac.Models.Results;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Backtests;

/// <summary>One model's result at one origin.</summary>
internal sealed record ModelRun(string Model, DateOnly Origin, Information Information, ModelResult Result);
