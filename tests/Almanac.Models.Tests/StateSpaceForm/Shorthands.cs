using Almanac.Models.Results;
using MathNet.Numerics.Distributions;

namespace Almanac.Models.Tests.StateSpaceForm;

/// <summary>Shorthands for the tests of the families in state-space form.</summary>
internal static class Shorthands
{
    public static Parameter Parameter(this ModelResult result, string name) => result.Parameters.Single(parameter => parameter.Name == name);

    public static Component Component(this ModelResult result, string name, string? variable = null) =>
        result.Components.Single(component => component.Name == name && (variable is null || component.Variable == variable));

    /// <summary>Asserts that an estimate lies within three standard errors of the truth, and that these are small enough to mean something.</summary>
    public static void Recovers(this ModelResult result, string name, double truth, double largestError)
    {
        var parameter = result.Parameter(name);
        Assert.InRange(parameter.StdError!.Value, 0, largestError);
        Assert.Equal(truth, parameter.Estimate, 3 * parameter.StdError.Value);
    }

    /// <summary>y(t) = drift + root × y(t−1) + a normal shock.</summary>
    public static double[] Simulate(Random random, int periods, double root, double sd, double drift = 0)
    {
        var value = 0.0;
        return [.. Enumerable.Range(0, periods).Select(_ => value = drift + (root * value) + Normal.Sample(random, 0, sd))];
    }

    public static double[] Plus(this double[] values, double[] other, double weight = 1) => [.. values.Zip(other, (one, two) => one + (weight * two))];
}
