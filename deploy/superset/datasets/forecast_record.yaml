# trust follows the rule of `srgm backtest`.
table_name: forecast_record
schema: srgm
columns:
  - column_name: project_name
    type: TEXT
    verbose_name: Project
    expression: COALESCE(NULLIF(project, ''), 'No project')
  - column_name: forecast_of
    type: TEXT
    verbose_name: Forecast of
    expression: |-
      CASE question
        WHEN 'to_release' THEN 'Further defects until shipping'
        WHEN 'open_at_release' THEN 'Defects open on ship day'
        WHEN 'field' THEN 'Defects in the field'
        WHEN 'next_12_weeks' THEN 'Defects in the next 12 weeks'
        WHEN 'next_4_weeks' THEN 'Defects in the next 4 weeks'
        ELSE question
      END
  - column_name: scored_on
    type: TEXT
    verbose_name: Scored on
    expression: |-
      CASE source
        WHEN 'backtest' THEN 'Replay'
        WHEN 'shipped' THEN 'Shipped releases'
        WHEN 'nightly' THEN 'Nightly forecasts'
        ELSE source
      END
  - {column_name: cases, type: INTEGER, verbose_name: Forecasts}
  - {column_name: releases, type: INTEGER, verbose_name: Releases}
  - {column_name: level, type: DOUBLE PRECISION, verbose_name: Meant to hold}
  - {column_name: coverage, type: DOUBLE PRECISION, verbose_name: Range held}
  - {column_name: above_high, type: DOUBLE PRECISION, verbose_name: Above the range}
  - column_name: trust
    type: TEXT
    verbose_name: Trust
    expression: |-
      CASE
        WHEN above_high > 1.5 * GREATEST(1 - level, 1.0 / cases) THEN 'Too hopeful'
        WHEN 1 - coverage > GREATEST(2 * (1 - level) + 1e-9, 1.5 / cases) THEN 'Ranges too narrow'
        WHEN cases >= 10 AND releases >= 3 THEN 'Ranges held'
        ELSE 'Too few cases to tell'
      END
uuid: efb07a08-4da1-55a0-b623-91df1cf3dafe
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
