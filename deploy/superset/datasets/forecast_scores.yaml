table_name: forecast_scores
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: as_of, type: DATE, verbose_name: Forecast on, is_dttm: true}
  - {column_name: horizon, type: INTEGER}
  - {column_name: is_backfill, type: BOOLEAN}
  - {column_name: actual_defects, type: DOUBLE PRECISION, verbose_name: Found}
  - column_name: project_name
    type: TEXT
    verbose_name: Project
    expression: COALESCE(NULLIF(project, ''), 'No project')
  - column_name: forecast
    type: TEXT
    verbose_name: Forecast and range
    expression: |-
      TO_CHAR(median, 'FM9,999,990')
        || COALESCE(' (' || TO_CHAR(low, 'FM9,999,990')
          || ' to ' || TO_CHAR(high, 'FM9,999,990') || ')', '')
  - column_name: outcome_words
    type: TEXT
    verbose_name: Outcome
    expression: |-
      CASE
        WHEN is_inside = 1 THEN 'Inside the range'
        WHEN actual_defects > high THEN 'Above the range'
        ELSE 'Below the range'
      END
  - column_name: remark
    type: TEXT
    verbose_name: Remark
    expression: |-
      CONCAT_WS(' ',
        CASE WHEN NOT effort_as_assumed THEN 'Testing differed from the plan.' END,
        CASE WHEN pending_reports > 0 THEN 'Some reports are not analysed yet.' END)
uuid: eef632af-6e79-501a-913a-dcca8f24c411
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
