-- Bugzilla: one row for each bug, under the version it was found in (not its target milestone).
-- Times are wall-clock times of the database server.
-- A line marked "if named" runs only where [tracker.reports.columns] names its column.
SELECT
    products.name AS project,
    bugs.bug_id AS report_id,
    NULLIF(bugs.version, 'unspecified') AS release_id,
    bugs.creation_ts AS reported_at,
    CASE WHEN bugs.bug_severity NOT IN ('--', '---') THEN bugs.bug_severity END AS severity,
    bugs.bug_status AS status,
    NULLIF(bugs.resolution, '') AS resolution,
    CASE WHEN bugs.resolution <> '' THEN history.resolved_at END AS resolved_at,
    duplicates.dupe_of AS duplicate_of,
    components.name AS component,
    -- if named: NULLIF(bugs.target_milestone, '---') AS fix_version,
    -- if named: bugs.short_desc AS title,
    COALESCE(history.reopen_count, 0) AS reopen_count
FROM bugs
JOIN products ON products.id = bugs.product_id
LEFT JOIN components ON components.id = bugs.component_id
LEFT JOIN duplicates ON duplicates.dupe = bugs.bug_id
-- A subquery, because MySQL 5 has no WITH.
LEFT JOIN (
    SELECT
        bugs_activity.bug_id,
        MAX(bugs_activity.bug_when) AS resolved_at,
        -- Reopening clears the resolution.
        COUNT(CASE WHEN COALESCE(bugs_activity.added, '') = '' THEN 1 END) AS reopen_count
    FROM bugs_activity
    JOIN fielddefs ON fielddefs.id = bugs_activity.fieldid
    WHERE fielddefs.name = 'resolution'
    GROUP BY bugs_activity.bug_id
) history ON history.bug_id = bugs.bug_id
-- Bugzilla has no issue types: a feature request is a severity, and a record of test time has a keyword.
WHERE LOWER(bugs.bug_severity) <> 'enhancement'
    AND NOT EXISTS (
        SELECT 1
        FROM keywords
        JOIN keyworddefs ON keyworddefs.id = keywords.keywordid
        WHERE keywords.bug_id = bugs.bug_id AND LOWER(keyworddefs.name) = 'test-effort'
    )
