table_name: field_comparison
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - column_name: project_name
    type: TEXT
    verbose_name: Project
    expression: COALESCE(NULLIF(project, ''), 'No project')
  - {column_name: qa_end, type: DATE, verbose_name: Shipped, is_dttm: true}
  - {column_name: field_basis, type: TEXT}
  - {column_name: field_weeks, type: INTEGER, verbose_name: Weeks covered}
  - {column_name: field_found, type: DOUBLE PRECISION, verbose_name: Found}
  - column_name: field_forecast
    type: TEXT
    verbose_name: Forecast and range
    expression: |-
      TO_CHAR(field_median, 'FM9,999,990')
        || COALESCE(' (' || TO_CHAR(field_low, 'FM9,999,990')
          || ' to ' || TO_CHAR(field_high, 'FM9,999,990') || ')', '')
  - column_name: outcome_words
    type: TEXT
    verbose_name: Outcome
    expression: |-
      CASE field_outcome
        WHEN 'inside' THEN 'Inside the range'
        WHEN 'above' THEN 'Above the range'
        WHEN 'below' THEN 'Below the range'
        WHEN 'open' THEN 'Too early to tell'
        ELSE field_outcome
      END
  - column_name: release_label
    type: TEXT
    verbose_name: Shipped release
    expression: release_id || CASE WHEN days_in_field < 7 * field_weeks THEN ' (so far)' ELSE '' END
metrics:
  - {metric_name: Found in the field, expression: MAX(field_found)}
  - {metric_name: Low limit, expression: MAX(field_low)}
  - {metric_name: Forecast, expression: MAX(field_median)}
  - {metric_name: High limit, expression: MAX(field_high)}
uuid: 4bdaf3e0-6754-5659-ac9e-713057f17901
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
