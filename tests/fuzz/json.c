// Loads the input as JSON and as JSON Lines, with a type and without.
#include "data_rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format("json", data, size);
    fuzz_format("jsonl", data, size);
    return 0;
}
