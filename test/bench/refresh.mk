# The figures of docs/operations.md.
.PHONY: bench-refresh
bench-refresh:
	+@bash test/bench/refresh.sh $(T)
