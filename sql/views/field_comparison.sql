SELECT
    s.release_id,
    s.qa_end,
    s.defects_found,
    s.residual_defects AS predicted_residual,
    o.residual_median AS forecast_residual,
    o.residual_low AS forecast_low,
    o.residual_high AS forecast_high,
    o.level,
    s.field_defects,
    s.field_pending,
    s.days_in_field,
    s.days_in_field >= 365 AS is_year_complete,
    s.residual_defects - s.field_defects AS prediction_error,
    CASE
        WHEN o.residual_high IS NULL OR s.field_defects IS NULL THEN NULL
        WHEN s.field_defects > o.residual_high THEN 'above'
        WHEN s.days_in_field < 365 THEN 'open'
        WHEN s.field_defects < o.residual_low THEN 'below'
        ELSE 'inside'
    END AS outcome,
    o.field_weeks,
    o.field_low,
    o.field_median,
    o.field_high,
    o.field_basis,
    o.field_found,
    CASE
        WHEN o.field_found IS NULL THEN NULL
        WHEN o.field_found > o.field_high THEN 'above'
        WHEN s.days_in_field < 7 * o.field_weeks THEN 'open'
        WHEN o.field_found < o.field_low THEN 'below'
        ELSE 'inside'
    END AS field_outcome,
    c.target AS max_field_defects,
    o.field_found <= c.target AS is_within_limit,
    s.project
FROM release_summary AS s
LEFT JOIN release_outlook AS o ON o.release_id = s.release_id
LEFT JOIN release_criteria AS c ON c.release_id = s.release_id AND c.criterion = 'max_field_defects'
WHERE s.phase = 'ended'
