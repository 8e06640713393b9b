using Almanac.Pipelines.Definition;
using Almanac.Testing;

namespace Almanac.Pipelines.Tests.Definition;

public sealed class ValidationTests : IDisposable
{
    private const string Sound = """
        name: demo
        sources:
          data: { path: data.csv, columns: { period: year, unit: country } }
        units: [NO, SE]
        variables:
          growth: 100 * dlog(gdp)
          world: median(growth)
        horizon: 2
        models:
          ar: &ar
            type: regression
            target: growth
            regressors: { growth: [1, 2] }
          pooled: { <<: *ar, pooling: complete }
        backtest: { from: 2001-12-31, every: year }
        scoring: { benchmark: ar }
        """;

    private readonly Scratch scratch = new();

    public ValidationTests() => scratch.Write("data.csv", "year,country,gdp\n2000,NO,1\n2001,NO,2\n2000,SE,3\n2001,SE,4\n");

    public void Dispose() => scratch.Dispose();

    private IReadOnlyList<Problem> Validate(string text) => PipelineValidator.ReadAll([scratch.Write("demo.yaml", text)], withData: true).Problems;

    [Fact]
    public void A_sound_pipeline_has_no_problem_and_NO_is_Norway()
    {
        Assert.Empty(Validate(Sound));
        Assert.Equal(["NO", "SE"], PipelineReader.Read(scratch["demo.yaml"]).Settings.Units!);
    }

    [Theory]
    [InlineData("target: growth", "target: growht", 12, "no series 'growht'; did you mean 'growth'?")]
    [InlineData("dlog(gdp)", "dlog(dta.gdp)", 6, "did you mean 'data'?")]
    [InlineData("dlog(gdp)", "dlog(world)", 6, "cycle: growth -> world -> growth")]
    [InlineData("dlog(gdp)", "dlog(gdp", 6, "')'")]
    [InlineData("median(growth)", "diff(growth, gdp)", 7, "several series")]
    [InlineData("horizon: 2", "horizon: 2\nhorizon: 3", 9, "repeated from line 8")]
    [InlineData("horizon: 2", "horizon:", 8, "'horizon' has no value")]
    [InlineData("horizon: 2", "horizon: 0", 8, "at least 1")]
    [InlineData("horizon: 2", "horizon: two", 8, "a whole number")]
    [InlineData("horizon: 2", "horzion: 2", 8, "did you mean 'horizon'?")]
    [InlineData("horizon: 2", "horizon: ${ALMANAC_UNSET}", 8, "ALMANAC_UNSET is not set")]
    [InlineData("horizon: 2", "\thorizon: 2", 8, "tab")]
    [InlineData("  world:", "\tworld:", 7, "indented with a tab")]
    [InlineData("dlog(gdp)", "dlog(real gdp)", 6, "backticks")]
    [InlineData("dlog(gdp)", "dlog(\"real gdp\")", 6, "backticks")]
    [InlineData("dlog(gdp)", "ln(gdp)", 6, "log is the natural logarithm")]
    [InlineData("dlog(gdp)", "gdp(-1)", 6, "lag(gdp, 1)")]
    [InlineData("horizon: 2", "schedule: { cron: \"0 6 * * *\", timezone: New York }", 8, "did you mean 'America/New_York'?")]
    [InlineData("horizon: 2", "schedule: { cron: 0 6 * * 1,3 }", 8, "needs quotes")]
    [InlineData("country } }", "country } }\n  publication_lag: 0d", 4, "indent it further")]
    [InlineData("path: data.csv", "path: ${DATA}/data.csv", 3, "needs quotes")]
    [InlineData("path: data.csv", "path: dta.csv", 3, "dta.csv")]
    [InlineData("name: demo", "name: ../demo", 1, "folder's name")]
    [InlineData("name: demo\n", "", 1, "the key 'name' is missing")]
    [InlineData("[NO, SE]", "[NO, SEE]", 4, "no unit 'SEE' in the data; did you mean 'SE'?")]
    [InlineData("type: regression", "type: regresion", 11, "did you mean 'regression'?")]
    [InlineData("pooling: complete", "pooling: compleet", 14, "did you mean 'complete'?")]
    [InlineData("*ar,", "*arr,", 14, "did you mean 'ar'?")]
    [InlineData("every: year", "every: yearly", 15, "did you mean 'year'?")]
    [InlineData("every: year", "to: 1999", 15, "comes before")]
    [InlineData("benchmark: ar", "benchmark: ar1", 16, "no model 'ar1'; did you mean 'ar'?")]
    [InlineData("pooling: complete", "regressors: { world: [0] }, inputs: { world: pooled }", 14, "cycle: pooled -> pooled")]
    public void A_mistake_is_named_once_with_its_line_and_cure(string sound, string mistake, int line, string message)
    {
        var problem = Assert.Single(Validate(Sound.Replace(sound, mistake)));
        Assert.Contains(message, problem.Message);
        Assert.Equal((scratch["demo.yaml"], line), (problem.File, problem.Line));
    }

    [Fact]
    public void Every_problem_is_listed_in_one_go() =>
        Assert.Equal([6, 8, 16], Validate(Sound.Replace("dlog(gdp)", "dlog(gpd)").Replace("horizon: 2", "horizon: x").Replace("benchmark: ar", "benchmark: b")).Select(problem => problem.Line));

    [Fact]
    public void A_formula_of_two_frequencies_is_named_once()
    {
        scratch.Write("months.csv", "month,prices\n2000-01,1\n2000-02,2\n2000-03,3\n");
        var problem = Assert.Single(Validate(Sound.Replace("units:", "  months: { path: months.csv }\nunits:").Replace("dlog(gdp)", "dlog(gdp / prices)")));
        Assert.Equal(7, problem.Line);
        Assert.Contains("'/' joins annual and monthly series", problem.Message);
    }

    [Fact]
    public void Two_files_may_not_share_a_name() =>
        Assert.Contains("also named", Assert.Single(PipelineValidator.ReadAll([scratch.Write("a.yaml", Sound), scratch.Write("b.yaml", Sound)], withData: false).Problems).Message);

    [Fact]
    public void Oversized_and_exploding_files_are_refused()
    {
        var bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
            + string.Concat(Enumerable.Range(1, 12).Select(level => $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 10))}]\n"));
        var chain = string.Concat(Enumerable.Range(0, 5000).Select(step => $"  v{step}: v{step + 1}\n")) + "  v5000: gdp\n";
        Assert.Contains("aliases", Assert.Single(Validate(bomb)).Message);
        Assert.Contains("deep", Assert.Single(Validate($"a: {new string('[', 500)}{new string(']', 500)}")).Message);
        Assert.Contains("1 MiB", Assert.Single(Validate(Sound + "\n#" + new string('x', 1 << 20))).Message);
        Assert.Contains("chain", Assert.Single(Validate(Sound.Replace("variables:\n", "variables:\n" + chain))).Message);
    }

    [Fact]
    public void No_damage_to_a_file_crashes_the_reader()
    {
        var random = new Random(1);
        const string Marks = ":{}[],&*<\n\t\"'#-$`!|>% x0";
        var refused = 0;
        for (var trial = 0; trial < 1500; trial++)
        {
            var place = random.Next(Sound.Length - 4);
            var text = Sound.Remove(place, random.Next(4)).Insert(place, $"{Marks[random.Next(Marks.Length)]}");
            refused += PipelineReader.Parse(text, "demo.yaml", _ => null).Problems.Count > 0 ? 1 : 0;
        }

        Assert.True(refused > 750);
    }

    [Theory]
    [InlineData("${SET}", "value")]
    [InlineData("${UNSET:-a b}/${SET:-other}", "a b/value")]
    [InlineData("${UNSET:-${SET}}", "value")]
    [InlineData("$${SET} costs $5", "${SET} costs $5")]
    [InlineData("${YAML}", "a: [1")]
    public void Environment_values_are_put_in_after_parsing(string written, string expected)
    {
        var environment = new Dictionary<string, string> { ["SET"] = "value", ["YAML"] = "a: [1" };
        var (pipeline, problems) = PipelineReader.Parse($"{Sound}\ndescription: {written}", "demo.yaml", environment.GetValueOrDefault);
        Assert.Empty(problems);
        Assert.Equal(expected, pipeline!.Settings.Description);
    }
}
