SELECT
    release_id,
    CASE choice
        WHEN 'now' THEN 'Now'
        WHEN 'planned' THEN 'As planned'
        WHEN 'two_weeks_later' THEN 'Two weeks later'
        ELSE 'Four weeks later'
    END AS label,
    TRUE AS is_forecast,
    ship_on,
    open_low,
    open_median,
    open_high,
    CASE WHEN field_basis = 'history' THEN field_low END AS field_low,
    CASE WHEN field_basis = 'history' THEN field_median END AS field_median,
    CASE WHEN field_basis = 'history' THEN field_high END AS field_high,
    field_weeks,
    probability
FROM ship_options
UNION ALL
SELECT
    release_id, earlier_id, FALSE, compared_on, NULL, open_defects, NULL, NULL, field_defects, NULL, field_weeks, NULL
FROM earlier_releases
WHERE has_shipped
