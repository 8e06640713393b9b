# promtool test rules ops/prometheus/alerts.test.yaml
rule_files: [alerts.yaml]

tests:
  - name: a healthy worker, whose one failure a retry cures, raises nothing
    interval: 5m
    input_series:
      - { series: 'up{job="almanac"}', values: 1x30 }
      - { series: 'almanac_last_run_status{pipeline="gdp",status="failed"}', values: 0 1 1 0x27 }
      - { series: 'almanac_last_run_status{pipeline="gdp",status="degraded"}', values: 0x30 }
      - { series: 'almanac_next_run_timestamp_seconds{pipeline="gdp"}', values: 86400x30 }
      - { series: almanac_home_free_bytes, values: 5000000000x30 }
      - { series: 'almanac_warning{pipeline="gdp",event="model_skipped"}', values: 1x30 }
    promql_expr_test:
      - { expr: 'max_over_time(ALERTS{alertstate="firing"}[2h])', eval_time: 2h, exp_samples: [] }

  - name: each trouble raises its alert, once for a cluster
    interval: 5m
    input_series:
      - { series: 'up{job="almanac",instance="c"}', values: 0x30 }
      - { series: 'almanac_last_run_status{instance="a",pipeline="gdp",status="failed"}', values: 1x30 }
      - { series: 'almanac_last_run_status{instance="b",pipeline="gdp",status="failed"}', values: 1x30 }
      - { series: 'almanac_last_run_status{pipeline="cpi",status="degraded"}', values: 1x30 }
      - { series: 'almanac_next_run_timestamp_seconds{pipeline="gdp"}', values: 600x30 }
      - { series: 'almanac_pipeline_file_rejected{file="gdp.yaml"}', values: 1x30 }
      - { series: almanac_home_free_bytes, values: 1000x30 }
      - { series: 'almanac_warning{pipeline="gdp",event="source_stale"}', values: 1x30 }
      - { series: 'almanac_warning{pipeline="gdp",event="forecast_jumped"}', values: 1x30 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 2h
        exp_samples:
          - { labels: '{alertname="AlmanacDown"}', value: 1 }
          - { labels: '{alertname="AlmanacRunFailed"}', value: 1 }
          - { labels: '{alertname="AlmanacRunOverdue"}', value: 1 }
          - { labels: '{alertname="AlmanacRunDegraded"}', value: 1 }
          - { labels: '{alertname="AlmanacPipelineRejected"}', value: 1 }
          - { labels: '{alertname="AlmanacDiskLow"}', value: 1 }
          - { labels: '{alertname="AlmanacDataWarning"}', value: 1 }
          - { labels: '{alertname="AlmanacForecastWarning"}', value: 1 }
