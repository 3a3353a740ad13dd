// Loads the input as CSV and as TSV, with a type and without.
#include "data_rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format("csv", data, size);
    fuzz_format("tsv", data, size);
    return 0;
}
