-- Jira Data Center: one row for each issue and version it affects, that is, was found in.
-- It is repeated for each fix version, and srgm joins those rows. bug_types then chooses among the issue types.
-- A line marked "if named" runs only where [tracker.reports.columns] names its column.
-- Times carry their zone on PostgreSQL. On MySQL they are wall-clock times of the Jira server.
WITH affected AS (
    SELECT link.source_node_id AS issue_id, projectversion.vname
    FROM nodeassociation link
    JOIN projectversion ON projectversion.id = link.sink_node_id
    WHERE link.association_type = 'IssueVersion'
),
fixed_in AS (
    SELECT link.source_node_id AS issue_id, projectversion.vname
    FROM nodeassociation link
    JOIN projectversion ON projectversion.id = link.sink_node_id
    WHERE link.association_type = 'IssueFixVersion'
),
first_component AS (
    SELECT link.source_node_id AS issue_id, MIN(component.cname) AS cname
    FROM nodeassociation link
    JOIN component ON component.id = link.sink_node_id
    WHERE link.association_type = 'IssueComponent'
    GROUP BY link.source_node_id
),
-- A link reads "source <outward> destination". Of several originals, the oldest is taken.
duplicated AS (
    SELECT issuelink.source AS issue_id, MIN(issuelink.destination) AS original_id
    FROM issuelink
    JOIN issuelinktype ON issuelinktype.id = issuelink.linktype
    WHERE LOWER(issuelinktype.outward) IN ('duplicates', 'is a duplicate of')
    GROUP BY issuelink.source
),
-- Workflows name their statuses freely, but reopening clears the resolution.
reopened AS (
    SELECT changegroup.issueid AS issue_id, COUNT(*) AS times
    FROM changeitem
    JOIN changegroup ON changegroup.id = changeitem.groupid
    WHERE changeitem.field = 'resolution' AND changeitem.oldvalue <> '' AND COALESCE(changeitem.newvalue, '') = ''
    GROUP BY changegroup.issueid
),
-- Triage is the first resolution, or the first move to a status other than those in which a report waits.
triaged AS (
    SELECT changegroup.issueid AS issue_id, MIN(changegroup.created) AS triaged_at
    FROM changeitem
    JOIN changegroup ON changegroup.id = changeitem.groupid
    WHERE (changeitem.field = 'resolution' AND changeitem.newvalue <> '')
        OR (
            changeitem.field = 'status' AND LOWER(changeitem.newstring) NOT IN (
                'new', 'open', 'opened', 'submitted', 'reported', 'pending', 'unconfirmed', 'untriaged', 'triage',
                'in triage', 'needs triage', 'to do', 'backlog', 'investigating', 'under investigation',
                'in analysis', 'need info', 'needs info', 'feedback', 'on hold',
                'waiting for support', 'waiting for customer'
            )
        )
    GROUP BY changegroup.issueid
)
SELECT
    project.pkey AS project,
    CONCAT(project.pkey, '-', issue.issuenum) AS report_id,
    affected.vname AS release_id,
    issuetype.pname AS issue_type,
    issue.created AS reported_at,
    priority.pname AS severity,
    issuestatus.pname AS status,
    resolution.pname AS resolution,
    triaged.triaged_at,
    issue.resolutiondate AS resolved_at,
    CASE WHEN original.id IS NOT NULL THEN CONCAT(original_project.pkey, '-', original.issuenum) END AS duplicate_of,
    first_component.cname AS component,
    fixed_in.vname AS fix_version,
    -- if named: issue.environment AS found_by,
    -- if named: issue.summary AS title,
    COALESCE(reopened.times, 0) AS reopen_count
FROM jiraissue issue
JOIN project ON project.id = issue.project
JOIN issuetype ON issuetype.id = issue.issuetype
LEFT JOIN priority ON priority.id = issue.priority
LEFT JOIN issuestatus ON issuestatus.id = issue.issuestatus
LEFT JOIN resolution ON resolution.id = issue.resolution
LEFT JOIN affected ON affected.issue_id = issue.id
LEFT JOIN fixed_in ON fixed_in.issue_id = issue.id
LEFT JOIN first_component ON first_component.issue_id = issue.id
LEFT JOIN duplicated ON duplicated.issue_id = issue.id
LEFT JOIN jiraissue original ON original.id = duplicated.original_id
LEFT JOIN project original_project ON original_project.id = original.project
LEFT JOIN reopened ON reopened.issue_id = issue.id
LEFT JOIN triaged ON triaged.issue_id = issue.id
