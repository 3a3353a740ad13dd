# The seeds of `make fuzz-csv`, `fuzz-json`, `fuzz-yaml` and `fuzz-time`.

FUZZ_SEEDS_csv = $(call files_under,fixtures/data,*.?sv)
FUZZ_SEEDS_json = $(call files_under,fixtures/data,*.json*)
FUZZ_SEEDS_yaml = $(call files_under,fixtures/data,*.yaml)
FUZZ_SEEDS_time = $(call files_under,fixtures/data,dates*.txt)
