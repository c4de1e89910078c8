SELECT
    release_id,
    report_id,
    severity,
    reported_on,
    age_days,
    component,
    fix_version,
    is_must_fix,
    is_blocking,
    waiver,
    probability_open_on_ship_day,
    url,
    title,
    position,
    severity_name,
    is_open_defect,
    is_put_off,
    is_on_shortest_way
FROM release_reports
WHERE is_open AND release_id IN (SELECT release_id FROM release_summary WHERE phase IN ('in_test', 'planned'))
