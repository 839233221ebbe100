-- This process's CPU time, as Linux counts it, which other work on the machine disturbs least.
CREATE FUNCTION pg_temp.cpu_seconds() RETURNS numeric
RETURN split_part(pg_read_file('/proc/self/schedstat'), ' ', 1)::numeric / 1e9;

-- The mean over some tries, after one more to warm up unless there is only one.
CREATE FUNCTION pg_temp.seconds(statement text, tries int) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    began numeric;
BEGIN
    IF tries > 1 THEN
        EXECUTE statement;
    END IF;
    began := pg_temp.cpu_seconds();
    FOR try IN 1 .. tries LOOP
        EXECUTE statement;
    END LOOP;
    RETURN (pg_temp.cpu_seconds() - began) / tries;
END
$$;
