table_name: field_against_actuals
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: week, type: INTEGER, verbose_name: Week}
  - column_name: basis
    type: TEXT
    expression: COALESCE(field_basis, 'counted')
metrics:
  - {metric_name: Found in the field, expression: MAX(field_defects)}
  - {metric_name: High limit, expression: MAX(forecast_high)}
  - {metric_name: Forecast, expression: MAX(forecast_defects)}
  - {metric_name: Low limit, expression: MAX(forecast_low)}
uuid: bb9d2a60-1345-5608-a606-7935713f10c9
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
