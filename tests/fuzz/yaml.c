// Loads the input as YAML, with a type and without.
#include "data_rows.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_format("yaml", data, size);
    return 0;
}
