SELECT r.*, b.error AS backtest_error, b.rival_error
FROM (
    SELECT project, question, CAST('backtest' AS TEXT) AS source, cases, releases, coverage, above_high, level
    FROM backtest_scores
    UNION ALL
    SELECT
        COALESCE(project, ''),
        'field',
        'shipped',
        CAST(COUNT(*) AS INTEGER),
        CAST(COUNT(*) AS INTEGER),
        AVG(CAST(CASE field_outcome WHEN 'inside' THEN 1 ELSE 0 END AS DOUBLE PRECISION)),
        AVG(CAST(CASE field_outcome WHEN 'above' THEN 1 ELSE 0 END AS DOUBLE PRECISION)),
        MAX(level)
    FROM field_comparison
    WHERE field_basis = 'history' AND field_outcome <> 'open'
    GROUP BY COALESCE(project, '')
    UNION ALL
    SELECT
        COALESCE(f.project, ''),
        'next_4_weeks',
        'nightly',
        CAST(COUNT(*) AS INTEGER),
        CAST(COUNT(DISTINCT f.release_id) AS INTEGER),
        AVG(CAST(f.is_inside AS DOUBLE PRECISION)),
        AVG(CAST(CASE WHEN f.actual_defects > f.high THEN 1 ELSE 0 END AS DOUBLE PRECISION)),
        MAX(f.level)
    FROM forecast_scores AS f
    WHERE f.horizon = 4 AND NOT f.is_backfill
    GROUP BY COALESCE(f.project, '')
) AS r
LEFT JOIN backtest_scores AS b ON b.project = r.project AND b.question = r.question
