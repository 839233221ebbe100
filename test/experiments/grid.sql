-- Figures 5 to 7: fuel for each pair of weights, and the least fuel, at one pace ratio.
\set pace :subject
\ir pace.sql

SELECT :pace, c1, c2, grid.fuel_m3, grid.mu1, grid.mu2, optimum.fuel_m3
FROM reheat_summary(:plan, seed => :seed) AS optimum, reheat_sensitivity(:plan, seed => :seed) AS grid;
