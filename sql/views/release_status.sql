-- A run that fails cannot store that its predecessor's "ready" is out of date, so this view withdraws it.
WITH failed_run AS (
    SELECT run_number, COALESCE(error, 'It has died or hangs, and is past its deadline.') AS error
    FROM runs
    WHERE kind = 'nightly' AND published_at IS NULL
        AND (status IN ('failed', 'abandoned') OR (status = 'running' AND deadline_at < CURRENT_TIMESTAMP))
    ORDER BY run_number DESC
    LIMIT 1
), withdrawn AS (
    SELECT
        s.release_id,
        CASE
            WHEN s.error IS NOT NULL THEN 'The last run failed on it: ' || s.error
            WHEN f.run_number > r.run_number THEN 'A later run published nothing: ' || f.error
            WHEN o.decision = 'ready' AND o.criteria_settings IS NULL THEN 'No run has decided it since the upgrade.'
        END AS cause
    FROM release_summary s
    LEFT JOIN release_outlook o ON o.release_id = s.release_id
    LEFT JOIN runs r ON r.run_id = s.run_id
    LEFT JOIN failed_run f ON TRUE
    WHERE COALESCE(o.decision, 'ready') = 'ready'
)
SELECT
    s.release_id,
    s.phase,
    s.week,
    s.defects_found,
    s.confirmed_defects,
    s.pending_reports,
    s.cum_hours,
    s.model,
    s.method,
    s.time_basis,
    s.status,
    s.total_defects,
    s.total_kind,
    s.residual_defects,
    s.total_low,
    s.total_high,
    s.interval_level,
    s.caution,
    s.state,
    o.residual_median,
    o.residual_low,
    o.residual_high,
    o.level AS forecast_level,
    o.ship_criteria,
    CASE WHEN w.cause IS NULL THEN o.ship_verdict ELSE 'cannot_tell' END AS ship_verdict,
    CASE WHEN w.cause IS NULL THEN o.ship_note ELSE 'Cannot tell. ' || w.cause END AS ship_note,
    o.ship_date,
    o.ship_date_low,
    o.ship_date_high,
    o.further_hours,
    s.planned_end,
    o.probability_by_planned_end,
    o.quiet_hours,
    o.probability_quiet,
    s.qa_start,
    s.qa_end,
    s.last_data_on,
    s.as_of,
    s.published_at,
    s.error,
    s.open_defects,
    s.open_critical,
    s.unfixed_defects,
    CASE WHEN w.cause IS NULL THEN o.ship_reason ELSE 'out_of_date' END AS ship_reason,
    o.data_problem,
    s.reports_seen_on,
    s.silent_since,
    s.project,
    o.forecast_basis,
    o.forecast_note,
    o.forecast_state,
    o.forecast_end,
    o.end_defects_low,
    o.end_defects_median,
    o.end_defects_high,
    o.end_open_low,
    o.end_open_median,
    o.end_open_high,
    o.field_weeks,
    o.field_low,
    o.field_median,
    o.field_high,
    o.field_basis,
    o.past_open_defects,
    o.past_field_defects,
    CAST(COALESCE(waiting.alerts, 0) AS integer) AS undelivered_alerts,
    last_run.status AS last_run_status,
    last_run.error AS last_run_error,
    CASE WHEN w.cause IS NULL THEN o.decision ELSE 'cannot_tell' END AS decision,
    o.has_criteria,
    o.shipped_open_defects,
    COALESCE(o.is_ready AND w.cause IS NULL, FALSE) AS is_ready,
    CASE WHEN w.cause IS NULL THEN o.decision_label ELSE 'Cannot tell' END AS decision_label,
    CASE WHEN w.cause IS NULL THEN o.decision_detail ELSE 'its figures are out of date' END AS decision_detail,
    COALESCE(w.cause, o.decision_reasons) AS decision_reasons,
    o.criteria_settings,
    s.run_id,
    s.project_open_defects,
    s.project_open_critical,
    s.open_must_fix,
    s.unfixed_critical,
    s.blocking_reports,
    s.fixes_per_week,
    s.fixes_per_week_needed,
    s.fixes_to_ready,
    s.probability_if_fixed,
    s.way_to_ready,
    o.is_field_from_customers
FROM release_summary s
LEFT JOIN release_outlook o ON o.release_id = s.release_id
LEFT JOIN withdrawn w ON w.release_id = s.release_id
LEFT JOIN (
    SELECT release_id, COUNT(*) AS alerts
    FROM (
        SELECT release_id FROM alerts WHERE is_mailed AND sent_at IS NULL
        UNION ALL
        SELECT release_id FROM digests WHERE sent_at IS NULL
    ) unsent
    GROUP BY release_id
) waiting ON waiting.release_id = s.release_id
LEFT JOIN (
    SELECT status, error FROM runs WHERE kind = 'nightly' AND status <> 'refused' ORDER BY run_number DESC LIMIT 1
) last_run ON TRUE
