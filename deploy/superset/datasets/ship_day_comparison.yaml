table_name: ship_day_comparison
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: ship_on, type: DATE, verbose_name: Ship day, is_dttm: true}
  - {column_name: is_forecast, type: BOOLEAN}
  - column_name: choice
    type: TEXT
    verbose_name: If it ships
    expression: 'CASE WHEN is_forecast THEN label ELSE ''For comparison: '' || label END'
  - column_name: open_then
    type: TEXT
    verbose_name: Open on that day
    expression: |-
      CASE
        WHEN open_low = open_high THEN TO_CHAR(open_median, 'FM9,999,990')
        ELSE TO_CHAR(open_median, 'FM9,999,990')
          || COALESCE(' (' || TO_CHAR(open_low, 'FM9,999,990')
            || ' to ' || TO_CHAR(open_high, 'FM9,999,990') || ')', '')
      END
  - column_name: field_forecast
    type: TEXT
    verbose_name: In the field
    expression: |-
      TO_CHAR(field_median, 'FM9,999,990')
        || COALESCE(' (' || TO_CHAR(field_low, 'FM9,999,990')
          || ' to ' || TO_CHAR(field_high, 'FM9,999,990') || ')', '')
        || ' in ' || field_weeks || ' weeks'
  - column_name: chance
    type: TEXT
    verbose_name: Chance of meeting the criteria
    expression: |-
      CASE
        WHEN probability < 0.01 THEN 'under 1%'
        WHEN probability >= 0.01 THEN LEAST(FLOOR(100 * probability), 99) || '%'
      END
uuid: 5243111e-3101-5b3a-a838-f0fe3979bc38
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
