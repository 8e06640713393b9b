# For workers scraped under the job name "almanac". docs/operations.md says what to do about each alert.
# All nodes of a cluster report the same gauges, so the rules take the maximum over them.
groups:
  - name: almanac
    rules:
      - alert: AlmanacDown
        expr: up{job="almanac"} == 0 or absent(up{job="almanac"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A worker does not answer, or cannot reach its ledger.

      - alert: AlmanacRunFailed
        expr: max by (pipeline) (almanac_last_run_status{status="failed"}) == 1
        for: 15m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.pipeline }} fails, and retries have not helped."

      - alert: AlmanacRunOverdue
        expr: time() - max by (pipeline) (almanac_next_run_timestamp_seconds) > 3600
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.pipeline }} should have started over an hour ago."

      - alert: AlmanacRunDegraded
        expr: max by (pipeline) (almanac_last_run_status{status="degraded"}) == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.pipeline }} lacks a model or a source."

      - alert: AlmanacPipelineRejected
        expr: max by (file) (almanac_pipeline_file_rejected) == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The last edit of {{ $labels.file }} is not in use."

      - alert: AlmanacDiskLow
        expr: almanac_home_free_bytes < 1e9
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The home has less than 1 GB free.

      - alert: AlmanacDataWarning
        expr: max by (pipeline, event) (almanac_warning{event=~"source_.+"}) == 1
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.pipeline }}: {{ $labels.event }}."

      - alert: AlmanacForecastWarning
        expr: max by (pipeline, event) (almanac_warning{event=~"fit_not_converged|forecast_jumped|accuracy_behind_benchmark"}) == 1
        labels: { severity: info }
        annotations:
          summary: "{{ $labels.pipeline }}: {{ $labels.event }}."
