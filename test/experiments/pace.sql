-- Stretches the arrivals of the first plan until its pace ratio is the variable "pace".
SELECT plan_id AS plan, starts_at FROM reheat_plan WHERE name = 'hot-082' \gset
SELECT :pace / pace_ratio AS stretch FROM reheat_summary(:plan, algorithm => 'in_turn') \gset

UPDATE reheat_billet
SET arrives_at = date_trunc('second', :'starts_at' + (arrives_at - :'starts_at') * :stretch)
WHERE plan_id = :plan;
