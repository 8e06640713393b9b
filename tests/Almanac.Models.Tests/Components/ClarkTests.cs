using Almanac.Models.Components;
using Almanac.Models.Custom;
using Almanac.Models.Results;
using Almanac.Models.Tests.Custom;
using Almanac.Models.Tests.StateSpaceForm;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Models.Tests.Components;

/// <summary>Kim and Nelson (1999), table 3.1, whose likelihoods cover 1952Q1 to 1995Q3.</summary>
public sealed class ClarkTests
{
    private static readonly ComponentsSettings Univariate = new() { Target = "log(gdp)", Cycle = new(), InitialVariance = 100, BurnIn = 20 };

    [Fact]
    public void The_univariate_column_is_reproduced()
    {
        var result = Run(Univariate, Period.Quarter(1947, 1));

        Assert.Equal(578.52, result.Fits[0].LogLikelihood!.Value, 0.005);
        Printed(result, 1e-4, ("sd_level", 0.0056), ("sd_cycle", 0.0061), ("sd_slope", 0.0002));
        Printed(result, 5e-3, ("ar1", 1.5346), ("ar2", -0.5888));
    }

    [Fact]
    public void The_bivariate_column_is_reproduced()
    {
        var result = Run(Univariate with { Unemployment = new() { Series = "unemployment / 100" }, BurnIn = 16 }, Period.Quarter(1948, 1));

        Printed(result, 1e-4, ("sd_level", 0.0049), ("sd_cycle", 0.0067), ("sd_slope", 0.0003));
        Printed(result, 1e-4, ("sd_unemployment_level", 0.0015), ("sd_unemployment_noise", 0.0003));
        Printed(result, 1e-3, ("okun0", -0.3368), ("okun1", -0.1635), ("okun2", -0.0720));

        // The book's search stopped 0.01 below the maximum, on the ridge along which the two coefficients offset each other.
        Printed(result, 1e-2, ("ar1", 1.4386), ("ar2", -0.5174));
        Assert.InRange(AsPrinted(result), 1566.99, 1567.01);
    }

    [Fact]
    public void The_bivariate_model_written_out_has_the_printed_likelihood_at_the_printed_estimates()
    {
        var settings = new StateSpaceSettings
        {
            Series = ["log(gdp)", "unemployment / 100"],
            States = ["level", "cycle", "lag1", "lag2", "slope", "natural_rate"],
            Design = Matrices.Parse("1 1 0 0 0 0; 0 -0.3368 -0.1635 -0.0720 0 1"),
            Transition = Matrices.Parse("1 0 0 0 1 0; 0 1.4386 -0.5174 0 0 0; 0 1 0 0 0 0; 0 0 1 0 0 0; 0 0 0 0 1 0; 0 0 0 0 0 1"),
            StateCovariance = Matrices.Parse("0.0049^2; 0.0067^2; 0; 0; 0.0003^2; 0.0015^2"),
            NoiseCovariance = Matrices.Parse("0; 0.0003^2"),
            InitialVariance = 100,
            BurnIn = 16,
        };

        // The estimates are printed to one or two digits, which costs a little likelihood.
        Assert.Equal(1566.99, AsPrinted(Run(settings, Period.Quarter(1948, 1))), 0.05);
    }

    // The book counts log 2π once for each of its 175 periods, not once for each observation.
    private static double AsPrinted(ModelResult result) => result.Fits[0].LogLikelihood!.Value + (175 * 0.5 * Math.Log(2 * Math.PI));

    private static void Printed(ModelResult result, double tolerance, params (string Name, double Value)[] estimates) =>
        Assert.All(estimates, printed => Assert.Equal(printed.Value, result.Parameter(printed.Name).Estimate, tolerance));

    private static ModelResult Run(ModelSettings settings, Period from)
    {
        var rows = File.ReadLines(Path.Combine(Folders.Shared, "data", "reference", "textbook", "clark.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        TimeSeries Column(int place) => new(Period.Parse(rows[0][0]), [.. rows.Select(row => row[place] == "" ? double.NaN : double.Parse(row[place]))]);
        return settings.Run(new(Snapshots.Of(("gdp", Column(1)), ("unemployment", Column(2)))) { Detailed = true, Sample = new(from.Start, []) });
    }
}
