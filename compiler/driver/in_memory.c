#include "driver/in_memory.h"

#include <dlfcn.h>
#include <libtcc.h>
#include <stdint.h>
#include <string.h>

#include "driver/progress.h"
#include "driver/report.h"
#include "driver/slice/slice.h"
#include "mochi/trace.h"
#include "support/buffer.h"
#include "support/diag.h"

// The highest N tried in libNAME.so.N.
enum { LATEST_LIBRARY_VERSION = 99 };

typedef VEC(RuntimeSymbol) Symbols;

typedef struct {
    Buffer messages;
    Names undefined;
} Complaints;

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

static void note_complaint(void *context, const char *message) {
    static const char UNDEFINED[] = "undefined symbol '";
    Complaints *complaints = context;
    buffer_format(&complaints->messages, "\n%s", message);
    const char *name = strstr(message, UNDEFINED);
    if (!name) return;
    name += strlen(UNDEFINED);
    VEC_PUSH(complaints->undefined, name_of_bytes(name, strcspn(name, "'")));
}

static void add_symbols(const RuntimeSymbol *symbols, int count) {
    for (int i = 0; i < count; i++) tcc_add_symbol(state, symbols[i].name, symbols[i].address);
}

static bool compile_and_link(const char *text, Symbols foreign, Complaints *complaints) {
    if (state) tcc_delete(state);
    state = tcc_new();
    tcc_set_error_func(state, complaints, note_complaint);
    tcc_set_options(state, "-nostdlib -nostdinc -w");
    tcc_set_output_type(state, TCC_OUTPUT_MEMORY);
    if (tcc_compile_string(state, text) != 0) return false;
    add_symbols(runtime_symbols, runtime_symbol_count);
    add_symbols(SUPPORT_SYMBOLS, COUNT_OF(SUPPORT_SYMBOLS));
    add_symbols(foreign.items, foreign.count);
    return tcc_relocate(state, TCC_RELOCATE_AUTO) >= 0;
}

// libNAME.so comes only with a library's development package, and may be a script for the linker.
static bool load_library(Name name) {
    const int flags = RTLD_NOW | RTLD_GLOBAL;
    if (dlopen(arena_format("lib%s.so", name), flags)) return true;
    const char *reason = arena_format("%s", dlerror());
    for (int version = LATEST_LIBRARY_VERSION; version >= 0; version--)
        if (dlopen(arena_format("lib%s.so.%d", name, version), flags)) return true;
    return report_failure("cannot load the C library \"%s\": %s", name, reason);
}

// tcc tells which symbols it lacks only by failing to link, so a program that calls a C library is compiled twice.
static bool link_foreign(const char *text, bool imports_c, Complaints *complaints) {
    void *loaded = dlopen(NULL, RTLD_NOW);
    Symbols foreign = {0};
    FOR_EACH (name, complaints->undefined) {
        void *address = dlsym(loaded, name);
        if (!address && imports_c) return report_failure("no imported C library has a function `%s`", name);
        if (address) VEC_PUSH(foreign, (RuntimeSymbol){name, address});
    }
    if (foreign.count && compile_and_link(text, foreign, complaints)) return true;
    internal_error("libtcc rejected the generated C:%s", buffer_text(&complaints->messages));
}

ProgramMain *compile_in_memory(CProgram program) {
    progress_stage("slice the runtime");
    const char *text = slice_text(slice_runtime(program.text, SLICE_PROTOTYPES), "");
    progress_stage("libtcc");
    FOR_EACH (library, program.libraries)
        if (!load_library(library)) return NULL;
    Complaints complaints = {0};
    if (!compile_and_link(text, (Symbols){0}, &complaints) &&
        !link_foreign(text, program.libraries.count > 0, &complaints))
        return NULL;
    mochi_trace_use_notes(tcc_get_symbol(state, "__start_mochi_calls"), tcc_get_symbol(state, "__stop_mochi_calls"));
    progress_pause();
    return (ProgramMain *)tcc_get_symbol(state, "main");
}
