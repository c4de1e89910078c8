-- Replaces the warehouse's schema with the one in warehouse.sql, or else changes nothing. As a superuser:
--   pg_restore --file warehouse.sql warehouse.dump &&
--   psql --dbname warehouse --set schema=srgm --file deploy/restore.sql
-- pg_restore --clean cannot undo an upgrade, because it drops only what the backup holds.
\set ON_ERROR_STOP on
\set QUIET on
\pset tuples_only on
BEGIN;
SET client_min_messages = warning;
SET search_path = '';
SET srgm.schema = :'schema';

-- CASCADE would drop these too, and the backup does not hold them.
DO $$
DECLARE
    own oid := to_regnamespace(quote_ident(current_setting('srgm.schema')));
    lost text;
BEGIN
    SELECT string_agg(name, ', ') INTO lost FROM (
        SELECT 'the view ' || reader.oid::regclass
        FROM pg_depend
        JOIN pg_rewrite ON classid = 'pg_rewrite'::regclass AND objid = pg_rewrite.oid
        JOIN pg_class reader ON reader.oid = ev_class
        JOIN pg_class source ON refclassid = 'pg_class'::regclass AND refobjid = source.oid
        WHERE source.relnamespace = own AND reader.relnamespace <> own
        UNION
        SELECT 'a foreign key of ' || conrelid::regclass
        FROM pg_constraint JOIN pg_class source ON source.oid = confrelid
        WHERE source.relnamespace = own AND connamespace <> own
        UNION
        SELECT 'the extension ' || extname FROM pg_extension WHERE extnamespace = own
    ) AS dependent (name);
    IF lost IS NOT NULL THEN
        RAISE 'The restore would lose %. Drop each first, and create it again afterwards.', lost;
    END IF;
END $$;

-- Everybody may use the schema public unless that was revoked, and a backup leaves this grant out.
SELECT count(*) > 0 AS was_open FROM pg_namespace
WHERE nspname = :'schema' AND nspname = 'public' AND has_schema_privilege('public', oid, 'USAGE') \gset

DROP SCHEMA IF EXISTS :"schema" CASCADE;
\include warehouse.sql

DO $$
BEGIN
    IF to_regclass(format('%I.srgm_schema_version', current_setting('srgm.schema'))) IS NULL THEN
        RAISE 'The backup has no warehouse in the schema %.', current_setting('srgm.schema');
    END IF;
END $$;
\if :was_open
    GRANT USAGE ON SCHEMA public TO PUBLIC;
\endif
COMMIT;
\echo The warehouse is restored.
