// Shared by the fuzzers that read Mochi source.
#ifndef MOCHI_TESTS_FUZZ_FUZZ_DIAGNOSTICS_H
#define MOCHI_TESTS_FUZZ_FUZZ_DIAGNOSTICS_H

#include "support/compilation.h"
#include "support/diag_print.h"

// Printing the diagnostics shows a span that lies outside its source.
static inline void finish_input(void) {
    static FILE *nowhere;
    if (!nowhere) nowhere = fopen("/dev/null", "w");
    diag_print_all(nowhere, (DiagStyle){.mildest = SEVERITY_LINT});
    diag_print_all(nowhere, (DiagStyle){.mildest = SEVERITY_LINT, .json = true});
    compilation_end(current_compilation);
}

#endif
