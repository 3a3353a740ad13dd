# Random programs: a few hundred in the two quick modes, and some of them in the two that need a C compiler.

RANDOM_PROGRAMS = $(TEST_ENVIRONMENT) PYTHONPATH=tests $(PYTHON) -B -m random_programs

TESTS += random-run random-build random-near-misses random-tasks

random-tasks: $(MOCHI)
	$(RANDOM_PROGRAMS) --count 100 --mode tasks --mode threads

random-near-misses: $(MOCHI)
	$(RANDOM_PROGRAMS) --count 500 --near-misses

random-run: $(MOCHI)
	$(RANDOM_PROGRAMS) --count 600 --mode run --mode no-optimise

random-build: $(MOCHI)
	$(RANDOM_PROGRAMS) --count 100 --batch 10 --mode build --mode sanitize
