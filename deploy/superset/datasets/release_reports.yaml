# The list renders HTML for the sake of its links, so every text from a tracker or a waiver is escaped here.
# Superset takes text without a < as it is. Escaped text needs the span, or its entities would be shown.
table_name: release_reports
schema: srgm
columns:
  - {column_name: release_id, type: TEXT, verbose_name: Release}
  - {column_name: position, type: INTEGER}
  - column_name: is_listed
    type: BOOLEAN
    expression: (is_blocking OR is_put_off OR waiver IS NOT NULL OR NOT is_open)
  - column_name: place
    type: TEXT
    verbose_name: Row
    expression: ROW_NUMBER() OVER (ORDER BY position) || ' of ' || COUNT(*) OVER ()
  - column_name: report
    type: TEXT
    verbose_name: Report
    expression: |-
      CASE
        WHEN url ~* '^https?://' THEN
          '<a target="_blank" href="' || REPLACE(REPLACE(REPLACE(url, '&', '&amp;'), '<', '&lt;'), '"', '&quot;')
            || '">' || REPLACE(REPLACE(report_id, '&', '&amp;'), '<', '&lt;') || '</a>'
        WHEN STRPOS(report_id, '<') > 0 THEN
          '<span>' || REPLACE(REPLACE(report_id, '&', '&amp;'), '<', '&lt;') || '</span>'
        ELSE report_id
      END
  - column_name: title_text
    type: TEXT
    verbose_name: Title
    expression: |-
      CASE
        WHEN STRPOS(title, '<') > 0 THEN
          '<span>' || REPLACE(REPLACE(title, '&', '&amp;'), '<', '&lt;') || '</span>'
        ELSE COALESCE(title, '')
      END
  - column_name: severity_text
    type: TEXT
    verbose_name: Severity
    expression: |-
      CASE
        WHEN COALESCE(severity_name, '') ~ '^[[:digit:][:punct:][:space:]]*$' THEN
          CASE severity
            WHEN 3 THEN 'Critical' WHEN 2 THEN 'Major' WHEN 1 THEN 'Minor' WHEN 0 THEN 'No impact' ELSE 'Unrated'
          END
        WHEN STRPOS(severity_name, '<') > 0 THEN
          '<span>' || REPLACE(REPLACE(severity_name, '&', '&amp;'), '<', '&lt;') || '</span>'
        ELSE severity_name
      END
  - {column_name: age_days, type: INTEGER, verbose_name: Age in days}
  - column_name: component_text
    type: TEXT
    verbose_name: Component
    expression: |-
      CASE
        WHEN STRPOS(component, '<') > 0 THEN
          '<span>' || REPLACE(REPLACE(component, '&', '&amp;'), '<', '&lt;') || '</span>'
        ELSE COALESCE(component, '')
      END
  - column_name: fix_version_text
    type: TEXT
    verbose_name: Fix version
    expression: |-
      CASE
        WHEN STRPOS(fix_version, '<') > 0 THEN
          '<span>' || REPLACE(REPLACE(fix_version, '&', '&amp;'), '<', '&lt;') || '</span>'
        ELSE COALESCE(fix_version, '')
      END
  - column_name: chance_open
    type: TEXT
    verbose_name: Chance still open on ship day
    expression: |-
      CASE
        WHEN probability_open_on_ship_day < 0.01 THEN 'under 1%'
        WHEN probability_open_on_ship_day >= 0.01 THEN LEAST(FLOOR(100 * probability_open_on_ship_day), 99) || '%'
      END
  - column_name: blocks
    type: TEXT
    verbose_name: Blocks
    expression: CASE WHEN is_blocking THEN 'Yes' ELSE 'No' END
  - column_name: why
    type: TEXT
    verbose_name: Why
    expression: |-
      CASE
        WHEN STRPOS(waiver, '<') > 0 THEN
          '<span>Waived: ' || REPLACE(REPLACE(waiver, '&', '&amp;'), '<', '&lt;') || '</span>'
        WHEN waiver IS NOT NULL THEN 'Waived: ' || waiver
        WHEN NOT is_open THEN 'Closed without a fix' || COALESCE(' on ' || TO_CHAR(closed_on, 'YYYY-MM-DD'), '')
        WHEN NOT is_blocking THEN 'Put off to a later version'
        WHEN is_must_fix THEN 'Must be fixed in this version'
        WHEN severity = 3 AND NOT is_put_off THEN 'Critical and open'
        ELSE 'One of too many open defects'
      END
uuid: 47cf3a99-06a8-5efb-9f44-c6e4a4b5122f
database_uuid: de9d4a33-a455-5354-bfa3-66f3efa0633c
version: 1.0.0
