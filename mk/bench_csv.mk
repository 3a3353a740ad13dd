# `make bench-csv` times `load` against Python's csv module.

.PHONY: bench-csv
bench-csv: $(MOCHI)
	MOCHI='$(abspath $(MOCHI))' $(PYTHON) -B tests/bench/csv_speed.py
