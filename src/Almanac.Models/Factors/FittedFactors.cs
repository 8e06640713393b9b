using Almanac.Models.Factors.Data;
using Almanac.Models.Results;

namespace Almanac.Models.Factors;

/// <summary>A model with its parameters, and all the data that it may use for a forecast.</summary>
internal sealed record FittedFactors(FactorStructure Structure, double[] Point, FactorPanel Panel, Counts Counts, FitStatus Status);
