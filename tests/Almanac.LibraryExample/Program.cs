using Almanac.Evaluation;
using Almanac.Models.Regression;
using Almanac.Series;
using Almanac.Series.Formulas;

var growth = new TimeSeries(Period.Year(2008), [0.1, -2.6, 2.7, 1.6, 2.3, 2.1, 2.5, 2.9, 1.8, 2.5, 3.0, 2.6]);
var model = new RegressionSettings { Target = "growth", Regressors = new Dictionary<Formula, IReadOnlyList<int>> { ["growth"] = [1] } };
var path = Forecaster.Forecast(model, new Dictionary<string, Panel> { ["growth"] = new(growth) }, horizon: 2)[0];
Console.WriteLine($"{path.First}: {path.Steps[0].Mean:0.00}, with 90% from {path.Steps[0].Quantile(0.05):0.00} to {path.Steps[0].Quantile(0.95):0.00}");
