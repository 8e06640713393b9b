using System.Diagnostics;
using System.Diagnostics.Metrics;
using Almanac.Pipelines;
using Almanac.Pipelines.Running;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Almanac.Worker.Monitoring;

/// <summary>Sends the metrics, and a trace of each run with a span for each step, to an OpenTelemetry collector.</summary>
internal sealed class OtlpExport : IDisposable
{
    private readonly Meter meter = new(RunLog.Traces.Name);
    private readonly Metrics metrics;
    private readonly MeterProvider meters;
    private readonly TracerProvider tracers;
    private (long At, IReadOnlyList<Sample> Samples)? reading;

    public OtlpExport(Uri collector, Metrics metrics)
    {
        this.metrics = metrics;
        foreach (var metric in Metrics.All)
        {
            _ = metric.IsCounter
                ? (Instrument)meter.CreateObservableCounter(metric.Name, () => Observe(metric), description: metric.Help)
                : meter.CreateObservableGauge(metric.Name, () => Observe(metric), description: metric.Help);
        }

        var service = ResourceBuilder.CreateEmpty().AddService("almanac", serviceVersion: Product.Version).AddTelemetrySdk().AddEnvironmentVariableDetector();
        meters = Sdk.CreateMeterProviderBuilder().SetResourceBuilder(service).AddMeter(meter.Name).AddOtlpExporter(To("metrics")).Build();
        tracers = Sdk.CreateTracerProviderBuilder().SetResourceBuilder(service).AddSource(meter.Name).SetSampler(new AlwaysOnSampler()).AddOtlpExporter(To("traces")).Build();

        Action<OtlpExporterOptions> To(string signal) => options =>
            (options.Protocol, options.Endpoint) = (OtlpExportProtocol.HttpProtobuf, new Uri($"{collector.AbsoluteUri.TrimEnd('/')}/v1/{signal}"));
    }

    public void Dispose()
    {
        tracers.Dispose();
        meters.Dispose();
        meter.Dispose();
    }

    // The exporter asks for each instrument in turn, on a thread of its own, and one reading serves them all.
    private IEnumerable<Measurement<double>> Observe(Metric metric)
    {
        if (reading is null || Stopwatch.GetElapsedTime(reading.Value.At) > TimeSpan.FromSeconds(1))
        {
            var samples = metrics.ReadAsync(CancellationToken.None).GetAwaiter().GetResult();
            reading = (Stopwatch.GetTimestamp(), samples);
        }

        return reading.Value.Samples.Where(sample => sample.Metric == metric)
            .Select(sample => new Measurement<double>(sample.Value, sample.Labels.Select(label => KeyValuePair.Create(label.Name, (object?)label.Value))));
    }
}
