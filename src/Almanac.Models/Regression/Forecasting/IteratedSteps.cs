using System.Numerics.Tensors;
using Almanac.Models.Regression.Designs;
using Almanac.Models.Regression.Estimation;
using Almanac.Series;

namespace Almanac.Models.Regression.Forecasting;

/// <summary>
/// Consecutive forecasts from one regression, each fed back as a lag of the next. The means are plug-in values. The errors are those of
/// the noise, the coefficients, their drift and the inputs, passed through the autoregression. Covariances are in units of squared t scale.
/// </summary>
internal sealed class IteratedSteps
{
    private readonly Design design;
    private readonly Outlook outlook;
    private readonly Period first;
    private readonly List<double[]> rows = [];
    private readonly (int Column, int Lag)[] ownLags;

    // For each step, its regressors that are another model's forecasts.
    private readonly List<List<(int Column, int Term, Period Period)>> inputs = [];

    public IteratedSteps(Design design, int unit, UnitEstimate estimate, Outlook outlook, Period first, int count)
    {
        (this.design, Rows, Estimate, this.outlook, this.first) = (design, design.Units[unit], estimate, outlook, first);
        ownLags = [.. design.Specification.Terms.SelectMany((term, index) =>
            term.Kind == TermKind.Own ? term.Columns.Zip(design.Lags[index]) : [])];
        while (Means.Count < count && Obstacle is null)
        {
            Extend(first + Means.Count);
        }
    }

    public UnitRows Rows { get; }

    public UnitEstimate Estimate { get; }

    /// <summary>Fewer than were asked for if there is an <see cref="Obstacle"/>.</summary>
    public List<double> Means { get; } = [];

    public string? Obstacle { get; private set; }

    /// <summary>The variances of the first step's error that come from the coefficients and from the noise.</summary>
    public (double Coefficients, double Noise) Split => (Estimate.Uncertainty.Between(rows[0], rows[0], first.Index), Estimate.Uncertainty.Noise(rows[0]));

    /// <summary>Steps × steps, row by row.</summary>
    public double[] Covariance()
    {
        var count = Means.Count;
        var (slopes, unexplained) = Feedback();
        double[] covariance = new double[count * count], withEquation = new double[count];
        for (var step = 0; step < count; step++)
        {
            var noise = (Estimate.Uncertainty.Noise(rows[step]) * (inputs[step].Count > 0 ? unexplained : 1)) + SecondOrder(step, covariance);
            for (var other = 0; other <= step; other++)
            {
                // The covariance of the two equations' errors, then of this one's with the other's forecast error, then of both forecast errors.
                var equations = Estimate.Uncertainty.Between(rows[step], rows[other], first.Index + other) + FromInputs(step, other, slopes);
                withEquation[other] = equations + (other == step ? noise : 0) + Carried(other, earlier => withEquation[earlier]);
                covariance[(step * count) + other] = withEquation[other] + Carried(step, earlier => covariance[(earlier * count) + other]);
                covariance[(other * count) + step] = covariance[(step * count) + other];
            }
        }

        return covariance;
    }

    /// <summary>Each step's in-sample errors, by the period of the last observation that its forecast would have had.</summary>
    public IEnumerable<Dictionary<int, double>> PastErrors()
    {
        var residuals = Rows.Residuals(Estimate.Coefficients);
        List<Dictionary<int, double>> errors = [];
        for (var step = 0; step < Means.Count; step++)
        {
            var lead = first + step - outlook.Target.End;
            double Error(int origin, double residual) => residual + Carried(step, earlier => errors[earlier].GetValueOrDefault(origin));
            errors.Add(Rows.Times.Index().ToDictionary(row => row.Item - lead, row => Error(row.Item - lead, residuals[row.Index])));
        }

        return errors;
    }

    private void Extend(Period period)
    {
        var row = new double[design.Width];
        design.Begin(row, period);
        inputs.Add([]);
        foreach (var (index, term) in design.Specification.Terms.Index())
        {
            var projection = outlook.Terms[index];
            foreach (var (column, lag) in term.Columns.Zip(design.Lags[index]))
            {
                var source = Design.Source(lag, period, projection.Known.Frequency);
                row[column] = term.Kind == TermKind.Own && source >= first ? Means[source - first] : projection[source];
                Obstacle ??= double.IsNaN(row[column]) ? $"'{term.Formula}' has no value for {source}" : null;
                if (projection.IsForecast(source))
                {
                    inputs[^1].Add((column, index, source));
                }
            }
        }

        if (Obstacle is null)
        {
            Rows.Limit(row);
            rows.Add(row);
            Means.Add(TensorPrimitives.Dot<double>(row, Estimate.Coefficients));
        }
    }

    // What the autoregression passes on to a step from a quantity at the earlier steps.
    private double Carried(int step, Func<int, double> at)
    {
        var sum = 0.0;
        foreach (var (column, lag) in ownLags)
        {
            sum += lag <= step ? Estimate.Coefficients[column] * at(step - lag) : 0;
        }

        return sum;
    }

    private (double[] Slopes, double Unexplained) Feedback()
    {
        if (design.Specification.Settings.Method == RegressionMethod.Ols)
        {
            return (Estimate.Coefficients, 1);
        }

        var (slopes, unexplained) = new Instrumented(design, [(Rows, Rows.Count)]).Feedback(Estimate.Coefficients);
        return ([.. slopes.Zip(Estimate.Coefficients, (feedback, direct) => feedback + direct)], unexplained);
    }

    private double FromInputs(int step, int other, double[] slopes)
    {
        var (uncertainty, sum) = (Estimate.Uncertainty, 0.0);
        foreach (var left in inputs[step])
        {
            foreach (var right in inputs[other])
            {
                var product = (slopes[left.Column] * slopes[right.Column])
                    + uncertainty.Between((left.Column * design.Width) + right.Column, first.Index + other);
                sum += product * outlook.Correlation(left.Term, right.Term)
                    * outlook.Terms[left.Term].Covariance(left.Period, outlook.Terms[right.Term], right.Period);
            }
        }

        return sum * (uncertainty.Freedom - 2) / uncertainty.Freedom;
    }

    // An uncertain coefficient times an uncertain lag.
    private double SecondOrder(int step, double[] covariance)
    {
        var forecast = ownLags.Where(own => own.Lag <= step).ToList();
        return forecast.Sum(left => forecast.Sum(right => covariance[((step - left.Lag) * Means.Count) + step - right.Lag]
            * Estimate.Uncertainty.Between((left.Column * design.Width) + right.Column, first.Index + step)));
    }
}
