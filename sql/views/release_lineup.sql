SELECT
    release_id,
    release_id AS shown_id,
    CAST('testing' AS TEXT) AS period,
    week,
    effective_defects AS defects,
    open_defects,
    all_open_defects
FROM weekly_metrics
WHERE is_complete
UNION ALL
SELECT
    e.release_id, e.earlier_id, 'testing', m.week + e.week_shift, m.effective_defects, m.open_defects, m.all_open_defects
FROM earlier_releases AS e
JOIN weekly_metrics AS m ON m.release_id = e.earlier_id
WHERE m.is_complete
UNION ALL
SELECT release_id, release_id, 'field', week, cum_defects, NULL, NULL
FROM field_metrics
UNION ALL
SELECT e.release_id, e.earlier_id, 'field', m.week, m.cum_defects, NULL, NULL
FROM earlier_releases AS e
JOIN field_metrics AS m ON m.release_id = e.earlier_id
