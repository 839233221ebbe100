# The figures of docs/heating.md and docs/engineer.md.
.PHONY: bench-thermal bench-engineer
bench-thermal:
	+@bash test/bench/thermal/run $(or $(T),curve derived)

bench-engineer:
	+@bash test/bench/thermal/run $(or $(T),savings inputs)
