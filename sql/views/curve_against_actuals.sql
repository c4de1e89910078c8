SELECT
    m.release_id,
    m.week,
    m.week_start,
    FALSE AS is_forecast,
    m.cum_hours,
    m.effective_defects AS defects_found,
    c.fitted_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_high,
    CAST(NULL AS DOUBLE PRECISION) AS level,
    m.open_defects,
    m.open_critical,
    SUM(m.closed_defects) OVER (PARTITION BY m.release_id ORDER BY m.week) AS defects_closed,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_open,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_open_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_open_high,
    m.all_open_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_all_open,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_all_open_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_all_open_high
FROM weekly_metrics AS m
LEFT JOIN fitted_curves AS c ON c.release_id = m.release_id AND c.week = m.week
WHERE m.is_complete
UNION ALL
SELECT
    f.release_id,
    f.week,
    f.week_start,
    TRUE,
    NULL,
    NULL,
    NULL,
    m.effective_defects + f.cum_median,
    m.effective_defects + f.cum_low,
    m.effective_defects + f.cum_high,
    f.level,
    NULL,
    NULL,
    NULL,
    f.open_median,
    f.open_low,
    f.open_high,
    NULL,
    f.all_open_median,
    f.all_open_low,
    f.all_open_high
FROM forecasts AS f
JOIN release_summary AS s ON s.release_id = f.release_id
JOIN weekly_metrics AS m ON m.release_id = s.release_id AND m.week = s.week
