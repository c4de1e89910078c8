-- The tables and columns of Jira 8 that the preset reads, with Jira's types.
-- {moment} is timestamp with time zone on PostgreSQL and datetime on MySQL.
CREATE TABLE project (id numeric(18, 0) PRIMARY KEY, pname varchar(255), pkey varchar(255));
CREATE TABLE projectversion (
    id numeric(18, 0) PRIMARY KEY, project numeric(18, 0), vname varchar(255), released varchar(10),
    startdate {moment}, releasedate {moment}
);
CREATE TABLE component (id numeric(18, 0) PRIMARY KEY, project numeric(18, 0), cname varchar(255));
CREATE TABLE issuetype (id varchar(60) PRIMARY KEY, pname varchar(60));
CREATE TABLE priority (id varchar(60) PRIMARY KEY, pname varchar(60));
CREATE TABLE issuestatus (id varchar(60) PRIMARY KEY, pname varchar(60));
CREATE TABLE resolution (id varchar(60) PRIMARY KEY, pname varchar(60));
CREATE TABLE jiraissue (
    id numeric(18, 0) PRIMARY KEY, project numeric(18, 0), issuenum numeric(18, 0), issuetype varchar(255),
    priority varchar(255), issuestatus varchar(255), resolution varchar(255),
    created {moment}, resolutiondate {moment}
);
CREATE TABLE nodeassociation (
    source_node_id numeric(18, 0), source_node_entity varchar(60),
    sink_node_id numeric(18, 0), sink_node_entity varchar(60), association_type varchar(60),
    PRIMARY KEY (source_node_id, source_node_entity, sink_node_id, sink_node_entity, association_type)
);
CREATE TABLE issuelinktype (
    id numeric(18, 0) PRIMARY KEY, linkname varchar(255), inward varchar(255), outward varchar(255)
);
CREATE TABLE issuelink (
    id numeric(18, 0) PRIMARY KEY, linktype numeric(18, 0), source numeric(18, 0), destination numeric(18, 0)
);
CREATE TABLE label (id numeric(18, 0) PRIMARY KEY, issue numeric(18, 0), label varchar(255));
CREATE TABLE worklog (
    id numeric(18, 0) PRIMARY KEY, issueid numeric(18, 0), created {moment}, startdate {moment},
    timeworked numeric(18, 0)
);
CREATE TABLE changegroup (id numeric(18, 0) PRIMARY KEY, issueid numeric(18, 0), created {moment});
CREATE TABLE changeitem (
    id numeric(18, 0) PRIMARY KEY, groupid numeric(18, 0), field varchar(255), oldvalue text, newvalue text,
    newstring text
);

INSERT INTO project VALUES (1, 'Shop', 'SHOP'), (2, 'App', 'APP');
INSERT INTO projectversion VALUES
    (1, 1, '1.0', 'true', '2023-10-01', '2024-04-30'),
    (2, 1, '3.10', NULL, NULL, '2024-09-30'),
    (3, 2, '1.0', NULL, NULL, NULL);
-- Their ids are those of versions too.
INSERT INTO component VALUES (1, 1, 'Search'), (2, 1, 'Checkout');
INSERT INTO issuetype VALUES ('1', 'Bug'), ('2', 'Story'), ('3', 'Test Execution'), ('4', 'Task');
INSERT INTO priority VALUES ('1', 'Highest'), ('3', 'Medium');
INSERT INTO issuestatus VALUES ('1', 'Open'), ('6', 'Closed');
INSERT INTO resolution VALUES ('1', 'Fixed'), ('3', 'Duplicate');
INSERT INTO issuelinktype VALUES
    (1, 'Duplicate', 'is duplicated by', 'duplicates'), (2, 'Cloners', 'is cloned by', 'clones');

INSERT INTO jiraissue VALUES
    (101, 1, 1, '1', '1', '6', '1', '2024-03-04 05:00', '2024-03-06 10:30'),
    (102, 1, 2, '1', '3', '1', NULL, '2024-03-05 12:00', NULL),
    (103, 1, 3, '1', '3', '6', '3', '2024-03-05 12:00', '2024-03-06 10:30'),
    (104, 1, 4, '1', NULL, '1', NULL, '2024-03-05 12:00', NULL),
    (105, 1, 5, '2', '3', '1', NULL, '2024-03-05 12:00', NULL),
    (106, 1, 6, '3', '3', '1', NULL, '2024-03-05 12:00', NULL),
    (107, 1, 7, '4', '3', '1', NULL, '2024-03-05 12:00', NULL),
    (108, 1, 8, '3', '3', '1', NULL, '2024-03-05 12:00', NULL),
    (201, 2, 1, '1', NULL, '6', '3', '2024-03-05 12:00', '2024-03-06 10:30');
INSERT INTO nodeassociation VALUES
    (101, 'Issue', 1, 'Version', 'IssueVersion'),
    (101, 'Issue', 2, 'Version', 'IssueFixVersion'),
    (101, 'Issue', 1, 'Component', 'IssueComponent'),
    (101, 'Issue', 2, 'Component', 'IssueComponent'),
    (102, 'Issue', 1, 'Version', 'IssueVersion'),
    (102, 'Issue', 2, 'Version', 'IssueVersion'),
    (103, 'Issue', 1, 'Version', 'IssueVersion'),
    (102, 'Issue', 2, 'Version', 'IssueFixVersion'),
    (102, 'Issue', 1, 'Version', 'IssueFixVersion'),
    (104, 'Issue', 2, 'Version', 'IssueFixVersion'),
    (105, 'Issue', 1, 'Version', 'IssueVersion'),
    (106, 'Issue', 1, 'Version', 'IssueFixVersion'),
    (106, 'Issue', 2, 'Version', 'IssueVersion'),
    (107, 'Issue', 1, 'Version', 'IssueVersion'),
    (107, 'Issue', 2, 'Version', 'IssueVersion'),
    (201, 'Issue', 3, 'Version', 'IssueVersion');
INSERT INTO issuelink VALUES (1, 1, 103, 102), (2, 1, 103, 101), (3, 2, 102, 101), (4, 1, 201, 102);
INSERT INTO label VALUES (1, 107, 'test-effort'), (2, 107, 'nightly'), (3, 105, 'nightly');
INSERT INTO worklog VALUES
    (1, 106, '2024-03-20 09:00', '2024-03-05 09:00', 5400),
    (2, 107, '2024-03-20 09:00', '2024-03-05 09:00', 14400),
    (3, 101, '2024-03-20 09:00', '2024-03-05 09:00', 36000),
    (4, 105, '2024-03-20 09:00', '2024-03-05 09:00', 36000),
    (5, 108, '2024-03-20 09:00', '2024-03-05 09:00', 3600);
INSERT INTO changegroup VALUES
    (1, 101, '2024-03-04 15:00'), (2, 101, '2024-03-04 16:00'), (3, 101, '2024-03-05 09:00'),
    (4, 101, '2024-03-06 10:30'), (5, 102, '2024-03-05 13:00'), (6, 102, '2024-03-07 08:00');
INSERT INTO changeitem VALUES
    (1, 1, 'resolution', NULL, '3', 'Duplicate'),
    (2, 2, 'resolution', '3', '1', 'Fixed'),
    (3, 3, 'resolution', '1', NULL, NULL),
    (4, 3, 'assignee', 'qa', NULL, NULL),
    (5, 4, 'resolution', NULL, '1', 'Fixed'),
    (6, 5, 'status', '1', '7', 'Needs Triage'),
    (7, 6, 'status', '7', '3', 'In Progress');
