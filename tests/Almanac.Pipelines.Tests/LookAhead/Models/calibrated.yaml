calibrated_member: { type: naive, target: y, rule: mean }
calibrated_pooled: { type: calibrated, of: calibrated_member, discount: 0.9 }
calibrated_raw: { type: calibrated, of: calibrated_member, by: months_ahead, errors: raw, robust: false, horizon: 1 }
