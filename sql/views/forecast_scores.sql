WITH outcomes AS (
    SELECT
        f.release_id,
        f.week,
        f.week_start,
        f.horizon,
        SUM(CASE f.time_basis WHEN 'execution' THEN m.hours WHEN 'test_cases' THEN m.test_cases ELSE 1 END)
            AS effort,
        SUM(m.defects + m.pending * m.defect_share) AS defects,
        SUM(m.pending) AS pending
    FROM forecast_history AS f
    -- Weeks are renumbered when the start of testing moves, so the date finds today's number.
    JOIN weekly_metrics AS issued ON issued.release_id = f.release_id AND issued.week_start = f.week_start
    JOIN weekly_metrics AS m
        ON m.release_id = f.release_id AND m.week > issued.week AND m.week <= issued.week + f.horizon
    WHERE m.is_complete
        -- Up to format 0003, a renumbered week could be issued twice.
        AND NOT EXISTS (
            SELECT 1
            FROM forecast_history AS earlier
            WHERE earlier.release_id = f.release_id
                AND earlier.week_start = f.week_start
                AND earlier.run_id < f.run_id
        )
    GROUP BY f.release_id, f.week, f.week_start, f.horizon
    HAVING COUNT(*) = f.horizon
)
SELECT
    f.release_id,
    f.week,
    f.horizon,
    f.as_of,
    f.is_backfill,
    f.time_basis,
    f.assumed_effort,
    o.effort AS actual_effort,
    ABS(o.effort - f.assumed_effort) <= 0.25 * f.assumed_effort AS effort_as_assumed,
    f.median,
    f.low,
    f.high,
    f.level,
    o.defects AS actual_defects,
    o.pending AS pending_reports,
    CASE WHEN o.defects BETWEEN f.low AND f.high THEN 1 ELSE 0 END AS is_inside,
    f.median - o.defects AS error,
    f.high - f.low + 2 / (1 - f.level) * CASE
        WHEN o.defects < f.low THEN f.low - o.defects
        WHEN o.defects > f.high THEN o.defects - f.high
        ELSE 0
    END AS interval_score,
    f.week_start,
    s.project
FROM forecast_history AS f
LEFT JOIN release_summary AS s ON s.release_id = f.release_id
JOIN outcomes AS o
    ON o.release_id = f.release_id AND o.week = f.week AND o.week_start = f.week_start AND o.horizon = f.horizon
