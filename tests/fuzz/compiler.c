// Any text must get diagnostics, or become C that libtcc accepts. The program is not run.
#include <libtcc.h>

#include "backend/slice/slice.h"
#include "fuzz_diagnostics.h"
#include "pipeline/pipeline.h"

static void check_c(const char *program) {
    TCCState *state = tcc_new();
    tcc_set_options(state, "-nostdlib -nostdinc -w");
    tcc_set_output_type(state, TCC_OUTPUT_MEMORY);
    if (tcc_compile_string(state, slice_text(slice_runtime(program, SLICE_PROTOTYPES), "")) != 0)
        internal_error("libtcc rejected the generated C");
    tcc_delete(state);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    compilation_begin();
    // The size picks the mode, so that every byte stays source and a finding is a fixture as it stands.
    CompileOptions options = {
        .is_debug = size & 1, .with_tests = size & 2, .optimises = true, .economises = true, .verifies = true};
    Source *source = source_from_bytes("fuzz.mochi", (const char *)bytes, size);
    const char *program = source ? compile_source(source, options).text : NULL;
    if (program) check_c(program);
    finish_input();
    return 0;
}
