# The ranks and Risk only sort, and are never shown. Risk gives the release filter its first value.
# Sentences name reports, and a chart's View as table always renders HTML. A space after each < prevents that.
table_name: release_status
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: phase, type: TEXT}
  - {column_name: open_critical, type: INTEGER, verbose_name: Known critical}
  - {column_name: open_defects, type: DOUBLE PRECISION, verbose_name: Open now}
  - {column_name: defects_found, type: DOUBLE PRECISION, verbose_name: Found so far}
  - {column_name: past_open_defects, type: DOUBLE PRECISION, verbose_name: 'Last releases: open'}
  - {column_name: past_field_defects, type: DOUBLE PRECISION, verbose_name: 'Last releases: field'}
  - {column_name: as_of, type: DATE, verbose_name: As of, is_dttm: true}
  - column_name: project_name
    type: TEXT
    verbose_name: Project
    expression: COALESCE(NULLIF(project, ''), 'No project')
  - column_name: stage
    type: TEXT
    verbose_name: Stage
    expression: |-
      CASE phase
        WHEN 'planned' THEN 'Planned'
        WHEN 'in_test' THEN 'In test'
        WHEN 'ended' THEN 'Testing ended'
        WHEN 'dormant' THEN 'Dormant'
        ELSE phase
      END
  - {column_name: decision_label, type: TEXT, verbose_name: Decision}
  - column_name: why
    type: TEXT
    verbose_name: Why
    expression: REPLACE(COALESCE(decision_reasons, decision_detail, ''), '<', '< ')
  - {column_name: blocking_reports, type: INTEGER, verbose_name: Blocking reports}
  - column_name: way
    type: TEXT
    verbose_name: What it takes
    expression: |-
      COALESCE(REPLACE(way_to_ready, '<', '< '),
        CASE WHEN is_ready THEN 'Nothing more.' ELSE 'See the decision''s reasons above.' END)
  - column_name: ship_day
    type: TEXT
    verbose_name: Ship day
    expression: |-
      CASE
        WHEN qa_end IS NOT NULL THEN TO_CHAR(qa_end, 'YYYY-MM-DD')
        WHEN phase = 'dormant' OR forecast_end IS NULL OR planned_end = forecast_end THEN
          COALESCE(TO_CHAR(planned_end, 'YYYY-MM-DD'), 'Not set')
        ELSE COALESCE('Overdue since ' || TO_CHAR(planned_end, 'YYYY-MM-DD'), 'Not set')
          || '; figures assume ' || TO_CHAR(forecast_end, 'YYYY-MM-DD')
      END
  - column_name: open_then
    type: TEXT
    verbose_name: Open on ship day
    expression: |-
      CASE
        WHEN end_open_low = end_open_high THEN TO_CHAR(end_open_median, 'FM9,999,990')
        ELSE TO_CHAR(end_open_median, 'FM9,999,990')
          || COALESCE(' (' || TO_CHAR(end_open_low, 'FM9,999,990')
            || ' to ' || TO_CHAR(end_open_high, 'FM9,999,990') || ')', '')
      END
  - column_name: field_forecast
    type: TEXT
    verbose_name: In the field
    expression: |-
      CASE
        WHEN field_basis = 'history' THEN TO_CHAR(field_median, 'FM9,999,990')
          || COALESCE(' (' || TO_CHAR(field_low, 'FM9,999,990')
            || ' to ' || TO_CHAR(field_high, 'FM9,999,990') || ')', '')
          || ' in ' || field_weeks || ' weeks'
      END
  - column_name: warning
    type: TEXT
    verbose_name: Warning
    expression: |-
      CONCAT_WS(' ',
        'The last run failed, so these figures are older: ' || error,
        'No data has come since ' || TO_CHAR(silent_since, 'YYYY-MM-DD') || '.',
        data_problem)
  - column_name: basis
    type: TEXT
    verbose_name: What the forecast rests on
    expression: COALESCE(forecast_note, '')
  - column_name: critical_rank
    type: INTEGER
    expression: COALESCE(open_critical, 0)
  - column_name: defects_rank
    type: DOUBLE PRECISION
    expression: |-
      COALESCE(end_open_median, open_defects, 0)
        + COALESCE(CASE WHEN field_basis = 'history' THEN field_median END, 0)
metrics:
  - {metric_name: Active, expression: COUNT(*)}
  - metric_name: Ready
    expression: COUNT(*) FILTER (WHERE is_ready)
  - {metric_name: Held back, expression: COUNT(*) FILTER (WHERE decision = 'blocked')}
  - {metric_name: Warned, expression: 'COUNT(COALESCE(data_problem, error, CAST(silent_since AS TEXT)))'}
  - metric_name: Risk
    expression: |-
      MAX(CASE phase WHEN 'in_test' THEN 3e12 WHEN 'planned' THEN 2e12 WHEN 'ended' THEN 1e12 ELSE 0 END
        + 1e7 * COALESCE(open_critical, 0) + COALESCE(end_open_median, open_defects, 0)
        + COALESCE(CASE WHEN field_basis = 'history' THEN field_median END, 0))
uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
