-- Table 1: one algorithm's progress on each plan, with one seed.
--
-- With the first three seeds, the plain three run on past their generation 200 until they have spent
-- the paper algorithm's 2,040,100 evaluations. Generations that gain nothing are left out.
SELECT name, :'subject', :seed, generation, evaluations, fuel_m3
FROM reheat_plan,
    LATERAL (
        SELECT *, lag(fuel_m3) OVER run AS fuel_before, lead(generation) OVER run AS next
        FROM reheat_convergence(plan_id, algorithm => :'subject', seed => :seed,
            options => CASE WHEN :'subject' IN ('paper', 'de_tabu') OR :seed > 3 THEN '{}'
                            ELSE '{"generations": 20400}' END::jsonb)
        WINDOW run AS (ORDER BY generation)) AS trace
WHERE fuel_m3 IS DISTINCT FROM fuel_before OR next IS NULL;
