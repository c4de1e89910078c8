SELECT
    m.release_id,
    m.week,
    m.week_start,
    m.cum_defects AS field_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_defects,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_low,
    CAST(NULL AS DOUBLE PRECISION) AS forecast_high,
    CAST(NULL AS DOUBLE PRECISION) AS level,
    CAST(NULL AS TEXT) AS field_basis
FROM field_metrics AS m
UNION ALL
SELECT f.release_id, f.week, f.week_start, NULL, f.cum_median, f.cum_low, f.cum_high, f.level, o.field_basis
FROM field_forecasts AS f
JOIN release_outlook AS o ON o.release_id = f.release_id
WHERE NOT EXISTS (SELECT 1 FROM field_metrics AS m WHERE m.release_id = f.release_id AND m.week = f.week)
