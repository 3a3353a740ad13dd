#include "backend/in_memory.h"

#include <libtcc.h>
#include <stdint.h>
#include <string.h>

#include "backend/slice/slice.h"
#include "driver/progress.h"
#include "mochi/trace.h"
#include "support/buffer.h"
#include "support/diag.h"

// It holds the program's code, so it lasts as long as the process.
static TCCState *state;

static uint64_t double_to_unsigned(double value) { return (uint64_t)value; }
static double unsigned_to_double(uint64_t value) { return (double)value; }

// What tcc's code calls without being asked to.
static const RuntimeSymbol SUPPORT_SYMBOLS[] = {
    {"memset", memset},
    {"memmove", memmove},
    {"memcpy", memcpy},
    {"__fixunsdfdi", double_to_unsigned},
    {"__floatundidf", unsigned_to_double},
};

static void note_complaint(void *complaints, const char *message) { buffer_format(complaints, "\n    %s", message); }

static void add_symbols(const RuntimeSymbol *symbols, int count) {
    for (int i = 0; i < count; i++) tcc_add_symbol(state, symbols[i].name, symbols[i].address);
}

ProgramMain *compile_in_memory(const char *program) {
    progress_stage("slice the runtime");
    const char *text = slice_text(slice_runtime(program, SLICE_PROTOTYPES), "");
    progress_stage("libtcc");
    Buffer complaints = {0};
    state = tcc_new();
    tcc_set_error_func(state, &complaints, note_complaint);
    tcc_set_options(state, "-nostdlib -nostdinc -w");
    tcc_set_output_type(state, TCC_OUTPUT_MEMORY);
    bool is_compiled = tcc_compile_string(state, text) == 0;
    add_symbols(runtime_symbols, runtime_symbol_count);
    add_symbols(SUPPORT_SYMBOLS, COUNT_OF(SUPPORT_SYMBOLS));
    if (!is_compiled || tcc_relocate(state, TCC_RELOCATE_AUTO) < 0)
        internal_error("libtcc rejected the generated C:%s", buffer_text(&complaints));
    mochi_trace_use_notes(tcc_get_symbol(state, "__start_mochi_calls"), tcc_get_symbol(state, "__stop_mochi_calls"));
    progress_pause();
    return (ProgramMain *)tcc_get_symbol(state, "main");
}
