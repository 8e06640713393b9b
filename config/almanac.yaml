# Host settings of `almanac serve`. It reads this file from the current folder, or the one that --config or ALMANAC_CONFIG names.
# Every key is optional, and those shown in comments have the value given there unless it says "Default". See docs/operations.md.

# listen: 127.0.0.1:8642     # or 0.0.0.0:8642, or none. ALMANAC_LISTEN overrides it
# threads: 4                 # for each run. Default: one for each core
runs_at_once: 2              # different pipelines side by side
offline: false               # true downloads nothing
csv: false                   # true writes a CSV beside each Parquet table
reload_every: 2s             # how often the folder is searched for changed pipelines
failover: 30s                # how long a cluster's node may be silent before the others take over

# webhook: https://hooks.example.org/${HOOK_TOKEN}    # Default: none. ALMANAC_WEBHOOK overrides it
# otlp: http://localhost:4318                         # Default: none. OTEL_EXPORTER_OTLP_ENDPOINT overrides it

log:
  format: auto               # text on a terminal, otherwise json
  # level: information       # Default: information for text, debug for json
  # file: logs/almanac-.log  # JSON lines, in a new file each day or 100 MB. Default: none
  keep_files: 31

# A cluster's database is not set here, because every command needs it: put it in ALMANAC_DATABASE.
