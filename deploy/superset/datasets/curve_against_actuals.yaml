table_name: curve_against_actuals
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: week_start, type: DATE, verbose_name: Week of, is_dttm: true}
metrics:
  - {metric_name: Found, expression: MAX(defects_found)}
  - {metric_name: Closed, expression: MAX(defects_closed)}
  - {metric_name: Open, expression: MAX(all_open_defects)}
  - {metric_name: 'Found, high limit', expression: MAX(forecast_high)}
  - {metric_name: 'Found, forecast', expression: MAX(forecast_defects)}
  - {metric_name: 'Found, low limit', expression: MAX(forecast_low)}
  - {metric_name: 'Open, high limit', expression: MAX(forecast_all_open_high)}
  - {metric_name: 'Open, forecast', expression: MAX(forecast_all_open)}
  - {metric_name: 'Open, low limit', expression: MAX(forecast_all_open_low)}
uuid: 1a6cbc10-10a9-564e-931e-cd7ad50067b6
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
