external_survey: { type: external, target: g, path: external.csv, max_age: 6m }
