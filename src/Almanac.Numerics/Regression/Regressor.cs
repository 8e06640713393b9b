namespace Almanac.Numerics.Regression;

/// <summary>One column of a design matrix, without missing values. The name is what error messages call it.</summary>
internal sealed record Regressor(string Name, double[] Values)
{
    public static Regressor Intercept(int rows) => new("intercept", [.. Enumerable.Repeat(1.0, rows)]);
}
