table_name: decision_history
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: as_of, type: DATE, verbose_name: Day, is_dttm: true}
  - {column_name: decision_label, type: TEXT, verbose_name: Decision}
  - {column_name: blocking_reports, type: INTEGER, verbose_name: Blocking reports}
  - {column_name: open_critical, type: INTEGER, verbose_name: Known critical}
  - {column_name: open_defects, type: DOUBLE PRECISION, verbose_name: Open defects}
  # On an axis of time, Superset labels a bar with a day nearby.
  - {column_name: day, type: TEXT, verbose_name: Day of the decision, expression: 'TO_CHAR(as_of, ''YYYY-MM-DD'')'}
  - column_name: ship_day
    type: TEXT
    verbose_name: Ship day as planned then
    expression: COALESCE(TO_CHAR(planned_end, 'YYYY-MM-DD'), 'Not set')
  - column_name: chance_ready
    type: TEXT
    verbose_name: Chance of being ready by then
    expression: |-
      CASE
        WHEN probability_by_planned_end < 0.01 THEN 'under 1%'
        WHEN probability_by_planned_end >= 0.01 THEN LEAST(FLOOR(100 * probability_by_planned_end), 99) || '%'
      END
  - column_name: outcome
    type: TEXT
    verbose_name: Kind of decision
    expression: |-
      CASE decision
        WHEN 'ready' THEN 'Ready'
        WHEN 'blocked' THEN 'Held back'
        WHEN 'not_ready' THEN 'Not ready'
        WHEN 'cannot_tell' THEN 'Cannot tell'
        WHEN 'no_criteria' THEN 'No criteria set'
        ELSE decision
      END
metrics:
  - {metric_name: Open, expression: MAX(open_defects)}
uuid: 4e106232-e33b-5cec-9c54-42d897f68564
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
