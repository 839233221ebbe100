-- The least of several timings, since other work on the machine only ever adds to one.
CREATE FUNCTION pg_temp.seconds(statement text, tries int) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    began timestamptz;
    least_time interval;
BEGIN
    FOR try IN 1 .. tries LOOP
        began := clock_timestamp();
        EXECUTE statement;
        least_time := least(least_time, clock_timestamp() - began);
    END LOOP;
    RETURN extract(epoch FROM least_time);
END
$$;
