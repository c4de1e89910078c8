-- Redmine: one row for each issue and version it was found in. bug_types then chooses among the trackers.
-- Redmine has no field of its own for that. Where a project's bugs have one of the custom fields named below,
-- it alone decides; elsewhere the target version stands in.
-- Times are wall-clock times of the Redmine server, not UTC as in most Rails applications.
-- A line marked "if named" runs only where [tracker.reports.columns] names its column.
WITH found_in_field AS (
    SELECT custom_fields.id, custom_fields.field_format, custom_fields_trackers.tracker_id, projects.id AS project_id
    FROM custom_fields
    JOIN custom_fields_trackers ON custom_fields_trackers.custom_field_id = custom_fields.id
    JOIN projects ON custom_fields.is_for_all OR projects.id IN (
        SELECT project_id FROM custom_fields_projects WHERE custom_field_id = custom_fields.id
    )
    WHERE LOWER(custom_fields.name) IN (
        'affected version', 'affected versions', 'affects version', 'affects versions',
        'found in', 'found in version', 'detected in', 'detected in version'
    )
),
-- Fields of the formats version and enumeration hold an id; lists and text hold the name itself.
found_in AS (
    SELECT DISTINCT
        issues.id AS issue_id,
        versions.project_id,
        CASE field.field_format
            WHEN 'version' THEN versions.name
            WHEN 'enumeration' THEN choice.name
            ELSE custom_values.value
        END AS name
    FROM issues
    JOIN found_in_field field ON field.tracker_id = issues.tracker_id AND field.project_id = issues.project_id
    JOIN custom_values ON custom_values.customized_type = 'Issue'
        AND custom_values.customized_id = issues.id
        AND custom_values.custom_field_id = field.id
        AND custom_values.value <> ''
    LEFT JOIN versions ON versions.id
        = CASE WHEN field.field_format = 'version' THEN CAST(NULLIF(custom_values.value, '') AS DECIMAL) END
    LEFT JOIN custom_field_enumerations choice ON choice.id
        = CASE WHEN field.field_format = 'enumeration' THEN CAST(NULLIF(custom_values.value, '') AS DECIMAL) END
),
-- Redmine stores "is duplicated by" turned round, as "duplicates". Of several originals, the oldest is taken.
duplicated AS (
    SELECT issue_from_id AS issue_id, MIN(issue_to_id) AS original_id
    FROM issue_relations
    WHERE relation_type = 'duplicates'
    GROUP BY issue_from_id
),
settled_status AS (
    SELECT id FROM issue_statuses WHERE is_closed OR LOWER(name) = 'resolved'
),
reopened AS (
    SELECT journals.journalized_id AS issue_id, COUNT(*) AS times
    FROM journal_details detail
    JOIN journals ON journals.id = detail.journal_id AND journals.journalized_type = 'Issue'
    WHERE detail.property = 'attr'
        AND detail.prop_key = 'status_id'
        AND detail.old_value IN (SELECT CONCAT(id, '') FROM settled_status)
        AND detail.value NOT IN (SELECT CONCAT(id, '') FROM settled_status)
    GROUP BY journals.journalized_id
)
SELECT
    projects.identifier AS project,
    issues.id AS report_id,
    COALESCE(found_in.name, target.name) AS release_id,
    trackers.name AS issue_type,
    issues.created_on AS reported_at,
    priority.name AS severity,
    issue_statuses.name AS status,
    -- A reopened issue keeps its closed_on.
    CASE WHEN issue_statuses.is_closed THEN issues.closed_on END AS resolved_at,
    duplicated.original_id AS duplicate_of,
    issue_categories.name AS component,
    fixed_in.name AS fix_version,
    -- if named: issues.subject AS title,
    COALESCE(reopened.times, 0) AS reopen_count
FROM issues
JOIN trackers ON trackers.id = issues.tracker_id
LEFT JOIN found_in ON found_in.issue_id = issues.id
LEFT JOIN versions target ON target.id = issues.fixed_version_id
    AND NOT EXISTS (
        SELECT 1
        FROM found_in_field field
        WHERE field.tracker_id = issues.tracker_id AND field.project_id = issues.project_id
    )
-- A version shared with other projects is one release, of the project that owns it.
JOIN projects ON projects.id = COALESCE(found_in.project_id, target.project_id, issues.project_id)
LEFT JOIN versions fixed_in ON fixed_in.id = issues.fixed_version_id
LEFT JOIN issue_statuses ON issue_statuses.id = issues.status_id
LEFT JOIN enumerations priority ON priority.id = issues.priority_id
LEFT JOIN issue_categories ON issue_categories.id = issues.category_id
LEFT JOIN duplicated ON duplicated.issue_id = issues.id
LEFT JOIN reopened ON reopened.issue_id = issues.id
