SELECT
    newest.release_id,
    p.week,
    p.model,
    p.variant,
    p.method,
    p.time_basis,
    p.series,
    p.is_headline,
    p.status,
    p.defects_found,
    p.total_defects,
    p.total_kind,
    p.residual_defects,
    p.total_low,
    p.total_high,
    p.interval_method,
    p.caution,
    p.note,
    d.sse,
    d.r_squared,
    d.ks_distance,
    d.aic,
    d.aic - MIN(d.aic) OVER (PARTITION BY newest.release_id, p.method, p.time_basis, p.series) AS aic_above_best,
    d.bic,
    d.relative_change,
    d.state,
    p.failure_intensity,
    p.mtbf
FROM predictions AS p
JOIN (SELECT release_id, MAX(week) AS week FROM predictions GROUP BY release_id) AS newest
    ON newest.release_id = p.release_id AND newest.week = p.week
LEFT JOIN model_diagnostics AS d
    ON d.release_id = p.release_id
    AND d.week = p.week
    AND d.model = p.model
    AND d.variant = p.variant
    AND d.method = p.method
    AND d.time_basis = p.time_basis
    AND d.series = p.series
