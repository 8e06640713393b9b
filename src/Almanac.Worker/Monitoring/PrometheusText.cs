using System.Text;

namespace Almanac.Worker.Monitoring;

/// <summary>Prometheus's text format, version 0.0.4.</summary>
internal static class PrometheusText
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    public static string Of(IEnumerable<Sample> samples)
    {
        var text = new StringBuilder();
        foreach (var family in samples.GroupBy(sample => sample.Metric))
        {
            var metric = family.Key;
            text.Append($"# HELP {metric.Name} {metric.Help}\n# TYPE {metric.Name} {(metric.IsCounter ? "counter" : "gauge")}\n");
            foreach (var sample in family)
            {
                var labels = string.Join(',', sample.Labels.Select(label => $"{label.Name}=\"{Escape(label.Value)}\""));
                text.Append($"{metric.Name}{(labels.Length == 0 ? "" : $"{{{labels}}}")} {sample.Value}\n");
            }
        }

        return text.ToString();
    }

    private static string Escape(string value) => value.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n");
}
