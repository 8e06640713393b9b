combination_last: { type: naive, target: y }
combination_mean: { type: naive, target: y, rule: mean }
combination_zero: { type: naive, target: y, rule: zero }
combination_equal: { type: combination, of: [combination_last, combination_mean] }
combination_mse: { type: combination, of: [combination_last, combination_mean], rule: inverse_mse, discount: 0.9, match: months_ahead }
combination_odds: { type: combination, of: [combination_last, combination_equal], rule: posterior_odds }
combination_loss: { type: combination, of: [combination_last, combination_mean], rule: least_loss, benchmark: combination_zero }
combination_regression: { type: combination, of: [combination_last, combination_mean], rule: regression, per: all }
