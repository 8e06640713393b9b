using System.ComponentModel.DataAnnotations;
using System.Net;
using Almanac.Pipelines;
using Almanac.Pipelines.Binding;
using Almanac.Pipelines.Yaml;
using Almanac.Series.Settings;
using Almanac.Worker.Logging;

namespace Almanac.Worker.Hosting;

/// <summary>How <c>almanac serve</c> runs on one machine. What it runs is in the pipelines.</summary>
internal sealed record HostSettings : IChecked
{
    public const string DefaultFile = "config/almanac.yaml";
    public const string NoHttp = "none";

    /// <summary>The address of the HTTP pages, or <c>none</c>. Default: 127.0.0.1:8642, or any free port if that is taken.</summary>
    public string? Listen { get; init; }

    /// <summary>Threads that each run computes on. Default: one for each core.</summary>
    [Range(1, 1024)]
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How many different pipelines may run side by side. Default: 2.</summary>
    [Range(1, 64)]
    public int RunsAtOnce { get; init; } = 2;

    /// <summary>Download nothing. Default: false.</summary>
    public bool Offline { get; init; }

    /// <summary>Write a CSV beside each Parquet table. Default: false.</summary>
    public bool Csv { get; init; }

    /// <summary>How often the folder is searched for changed pipelines. Default: 2s.</summary>
    public TimeSpan ReloadEvery { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How long a cluster's node may be silent before the others take over its work. Default: 30s.</summary>
    public TimeSpan Failover { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>An address that failures and warnings are posted to. Default: none.</summary>
    public string? Webhook { get; init; }

    /// <summary>An OpenTelemetry collector's OTLP/HTTP address, for metrics and traces. Default: none.</summary>
    public string? Otlp { get; init; }

    /// <summary>What is logged, and where.</summary>
    public LogSettings Log { get; init; } = new();

    /// <summary>Reads the file given, else <c>ALMANAC_CONFIG</c>, else <see cref="DefaultFile"/> if it exists. The environment overrides the file.</summary>
    /// <exception cref="PipelineException">With every problem found.</exception>
    public static HostSettings Read(string? file, Func<string, string?> environment)
    {
        string? Set(string name) => environment(name) is { Length: > 0 } value ? value : null;
        file ??= Set("ALMANAC_CONFIG") ?? (File.Exists(DefaultFile) ? DefaultFile : null);
        var written = file is null ? new HostSettings() : Parse(file, environment);
        var settings = written with
        {
            Listen = Set("ALMANAC_LISTEN") ?? written.Listen,
            Webhook = Set("ALMANAC_WEBHOOK") ?? written.Webhook,
            Otlp = Set("OTEL_EXPORTER_OTLP_ENDPOINT") ?? written.Otlp,
        };
        return settings.Check().Select(problem => new Problem("the environment", 0, problem.Message)).ToList() is { Count: > 0 } problems
            ? throw new PipelineException(problems)
            : settings;
    }

    /// <summary>Null unless the text is an IP address, or localhost, with a port.</summary>
    public static IPEndPoint? EndPointOf(string listen) =>
        IPEndPoint.TryParse(listen.Replace("localhost:", "127.0.0.1:", StringComparison.Ordinal), out var address) && listen.EndsWith($":{address.Port}", StringComparison.Ordinal)
            ? address
            : null;

    public IEnumerable<SettingProblem> Check()
    {
        if (Listen is not (null or NoHttp) && EndPointOf(Listen) is null)
        {
            yield return new("listen", $"cannot listen on '{Listen}'; write an IP address and a port, like 127.0.0.1:8642 or 0.0.0.0:8642, or {NoHttp}");
        }

        // Neither address is quoted, as it may hold a token.
        foreach (var (key, address) in new[] { ("webhook", Webhook), ("otlp", Otlp) })
        {
            if (address is not null && !(Uri.TryCreate(address, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https"))
            {
                yield return new(key, $"the {key} address must start with http:// or https://");
            }
        }

        if (Failover < TimeSpan.FromSeconds(3))
        {
            yield return new("failover", "a 'failover' under 3s would take busy nodes for dead; give it longer");
        }
    }

    private static HostSettings Parse(string file, Func<string, string?> environment)
    {
        if (!File.Exists(file))
        {
            throw new PipelineException([new Problem(file, 0, "no such file of host settings; check --config and ALMANAC_CONFIG")]);
        }

        List<Problem> problems = [];
        var binder = new SettingsBinder();
        var document = YamlReader.Read(File.ReadAllText(file), Secrets.Noting(environment), (line, message) => problems.Add(new Problem(file, line, message)));
        var settings = document is Mapping root ? binder.BindRoot<HostSettings>(root) : null;
        problems.AddRange(binder.Problems.Where(problem => problem.Message.Length > 0).Select(problem => new Problem(file, problem.Line, problem.Message)));
        return problems.Count > 0 ? throw new PipelineException(problems)
            : settings ?? throw new PipelineException([new Problem(file, 1, "host settings are a mapping, such as 'listen: 127.0.0.1:8642'")]);
    }
}
