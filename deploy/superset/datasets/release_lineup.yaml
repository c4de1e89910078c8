table_name: release_lineup
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: period, type: TEXT}
  - {column_name: week, type: INTEGER, verbose_name: Week}
  - column_name: shown
    type: TEXT
    verbose_name: Release shown
    expression: CASE WHEN shown_id = release_id THEN 'This release' ELSE shown_id END
metrics:
  - {metric_name: Found, expression: MAX(defects)}
  - {metric_name: Open, expression: MAX(all_open_defects)}
uuid: 5e11e555-6a46-5abc-95a1-5de85525373d
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
