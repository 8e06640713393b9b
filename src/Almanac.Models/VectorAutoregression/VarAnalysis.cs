using Almanac.Models.Arima;
using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using Almanac.Numerics.Polynomials;

namespace Almanac.Models.VectorAutoregression;

/// <summary>An estimated VAR's roots, responses and final equations, and their tests (Maravall and Mathis 1994).</summary>
/// <param name="settings">The model.</param>
/// <param name="estimate">Its estimate.</param>
/// <param name="data">What it was estimated on: the differences, if it takes them.</param>
/// <param name="targets">The series to report on.</param>
/// <param name="unit">The unit.</param>
/// <param name="frequency">The series' frequency.</param>
internal sealed class VarAnalysis(VarSettings settings, VarEstimate estimate, VarData data, IReadOnlyList<int> targets, string unit, Series.Frequency frequency)
{
    private readonly int season = ArimaEstimator.SeasonOf(frequency);
    private readonly string[] names = [.. data.Names.Select(name => settings.Differences > 0 ? $"diff({name})" : name)];

    public ModelResult Run(ModelContext context)
    {
        var implications = new Implications(estimate.System, names, [], unit, season);
        ModelResult[] derived = [new() { Responses = [.. Responses(context.Horizon)] }, implications.Roots(), implications.Equations(targets, [])];
        return ModelResult.Join(
            implications.AreDerivable && settings.Checks.IsOn ? [.. derived, .. CommonRoots(context.Cancellation), Checks(context)] : derived);
    }

    private IEnumerable<Response> Responses(int horizon)
    {
        var levels = settings.Differences > 0 ? estimate.System.Integrated() : estimate.System;
        var sizes = settings.Impulses == ImpulseKind.Orthogonal ? ErrorCovariance.Root(levels.Covariance) : levels.Noise.At(0);
        return new Implications(levels, data.Names, [], unit, season).Responses(
            data.Names.Select((name, column) => ($"{name} shock", sizes.Column(column).ToArray())), targets, Implications.ResponseLags(season, horizon));
    }

    private ModelResult Checks(ModelContext context)
    {
        var rows = CheckedSample.LongestRun(data.Columns, row => data.Included[row], estimate.System.Own.Degree);
        var sample = new CheckedSample(
            [.. data.Columns.Select(column => column[rows])], [], [], columns => estimate.Repeat(new(data.Names, columns, [.. columns[0].Select(_ => true)])));
        return new CheckReport(names, unit, season, settings.Checks).Run(sample, targets, [Implication.Encompassing], context);
    }

    // The covariance of the implied coefficients follows from the VAR's by numerical derivatives, as in the paper's appendix C.
    public IEnumerable<ModelResult> CommonRoots(CancellationToken cancellation)
    {
        const double Step = 1e-4;

        // Every equation is derived again for each of the VAR's parameters.
        const int MostCoefficients = 200;
        if (estimate.Perturbed is null || data.Size * estimate.System.Order > MostCoefficients)
        {
            yield break;
        }

        var exact = TransferFunction.Of(estimate.System, season);
        var tested = targets.Where(series => FinalEquation.Of(exact(series), [], season) is not null).ToList();
        (LagPolynomial Ar, LagPolynomial Ma)[] Derive(DynamicSystem system)
        {
            cancellation.ThrowIfCancellationRequested();
            return tested.Count == 0
                ? []
                : [.. tested.Select(TransferFunction.Of(system, season, cancel: false)).Select(transfer => (transfer.Ar, transfer.Error.Ma))];
        }

        var (centre, moved) = (Derive(estimate.System), estimate.Perturbed(Step).Select(Derive).ToList());
        foreach (var (place, series) in tested.Index())
        {
            var (ar, ma) = centre[place];
            var slopes = moved.ConvertAll(one => (1 / Step * (one[place].Ar - ar), 1 / Step * (one[place].Ma - ma)));
            if (CommonRootsTest.Run(ar, ma, slopes, settings.Checks.Level) is { } test)
            {
                yield return new()
                {
                    Diagnostics = [new(unit, "common_roots", names[series], test.Statistic) { Df = test.Count, PValue = test.PValue }],
                    Findings =
                    [
                        $"The two sides of the final equation of {names[series]} may share {test.Count} root{(test.Count > 1 ? "s" : "")} "
                        + $"({CheckReport.Significance(test.PValue)}), which leaves "
                        + $"{Implications.Applied(test.Ar, names[series])} = {Implications.Applied(test.Ma, "u")}.",
                    ],
                };
            }
        }
    }
}
