# Superset sorts the bands by name, so they are worded to sort from the newest to the oldest.
table_name: open_reports
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: is_open_defect, type: BOOLEAN}
  - column_name: age_band
    type: TEXT
    verbose_name: Age
    expression: |-
      CASE
        WHEN age_days < 7 THEN '0 to 6 days'
        WHEN age_days < 28 THEN '1 to 3 weeks'
        WHEN age_days < 92 THEN '4 to 13 weeks'
        WHEN age_days < 366 THEN 'Over 3 months'
        WHEN age_days >= 366 THEN 'Over a year'
        ELSE 'Unknown'
      END
  - column_name: severity_word
    type: TEXT
    verbose_name: Severity
    expression: |-
      CASE severity
        WHEN 3 THEN 'Critical' WHEN 2 THEN 'Major' WHEN 1 THEN 'Minor' WHEN 0 THEN 'No impact' ELSE 'Unrated'
      END
metrics:
  - {metric_name: Open, expression: COUNT(*)}
uuid: cd780a6c-d005-56b1-a177-bcc3f6ca8e95
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
