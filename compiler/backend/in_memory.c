#define _GNU_SOURCE
#include "backend/in_memory.h"

#include <dlfcn.h>
#include <errno.h>
#include <libtcc.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "backend/native/native.h"
#include "backend/slice/slice.h"
#include "backend/slice/variant.h"
#include "mochi/program.h"
#include "mochi/trace.h"
#include "support/buffer.h"
#include "support/diag.h"
#include "system/progress.h"
#include "system/report.h"

static uint64_t double_to_unsigned(double value) { return (uint64_t)value; }
static double unsigned_to_double(uint64_t value) { return (double)value; }

// tcc copies every struct by a call. The C library's wide loads would wait for the narrow stores that have
// just filled a small one, so that goes a word at a time.
enum { LARGEST_SMALL_STRUCT = 64 };
typedef volatile uint64_t __attribute__((aligned(1), may_alias)) Word;

static void *move_struct(void *to, const void *from, size_t size) {
    if (size > LARGEST_SMALL_STRUCT || size % sizeof(Word) || (uintptr_t)to - (uintptr_t)from < size)
        return memmove(to, from, size);
    for (size_t i = 0; i < size / sizeof(Word); i++) ((Word *)to)[i] = ((const Word *)from)[i];
    return to;
}

// With which tcc negates, after release 0.9.27.
static const double NEGATIVE_ZERO = -0.0;
static const float NEGATIVE_ZERO_FLOAT = -0.0F;

// What tcc's code uses without being asked to.
static const RuntimeSymbol SUPPORT_SYMBOLS[] = {
    {"memset", memset},
    {"memmove", move_struct},
    {"memcpy", memcpy},
    {"__fixunsdfdi", double_to_unsigned},
    {"__floatundidf", unsigned_to_double},
    {"__mzerodf", &NEGATIVE_ZERO},
    {"__mzerosf", &NEGATIVE_ZERO_FLOAT},
    {0},
};

static void note_complaint(void *complaints, const char *message) { buffer_format(complaints, "\n    %s", message); }

static bool relocate(TCCState *state) {
#ifdef TCC_RELOCATE_AUTO
    return tcc_relocate(state, TCC_RELOCATE_AUTO) >= 0;
#else
    return tcc_relocate(state) >= 0;
#endif
}

static void add_symbols(TCCState *state, const RuntimeSymbol *symbols) {
    for (; symbols->name; symbols++) tcc_add_symbol(state, symbols->name, symbols->address);
}

void *runtime_address(const RuntimeSymbol *symbols, const char *name) {
    while (strcmp(symbols->name, name) != 0) symbols++;
    return (void *)symbols->address;
}

// SELinux and systemd's MemoryDenyWriteExecute forbid it, and libtcc would only crash.
static void require_executable_memory(void) {
    void *page = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (page == MAP_FAILED) return;
    if (mprotect(page, 1, PROT_READ | PROT_WRITE | PROT_EXEC) != 0) {
        report_failure("this system does not let memory become executable (%s), which `mochi run` needs; use `mochi "
                       "run --native` or `mochi build`",
                       strerror(errno));
        exit(EXIT_FAILURE);
    }
    munmap(page, 1);
}

// The descriptor stays open, since the loader knows a library by its path, and would take the next for this one.
static const RuntimeSymbol *load_c_files(CFiles files) {
    RuntimeSymbol *symbols = NEW_ARRAY(RuntimeSymbol, files.symbols.count + 1);
    Buffer bytes = {0};
    if (!files.paths.count) return symbols;
    if (!compile_c_files(files, &bytes)) return NULL;
    int file = memfd_create("c", MFD_CLOEXEC);
    bool is_written = file >= 0 && write(file, bytes.bytes, bytes.size) == (ssize_t)bytes.size;
    void *library = is_written ? dlopen(arena_format("/proc/self/fd/%d", file), RTLD_NOW) : NULL;
    if (!library) {
        report_failure("cannot load %s: %s", files.paths.items[0], is_written ? dlerror() : strerror(errno));
        return NULL;
    }
    FOR_EACH (name, files.symbols) {
        symbols[name_index] = (RuntimeSymbol){name, dlsym(library, name)};
        if (symbols[name_index].address) continue;
        report_failure("%s does not define `%s`, or makes it static", files.paths.items[0], name);
        return NULL;
    }
    return symbols;
}

LoadedProgram compile_in_memory(const char *program, CFiles c_files) {
    const RuntimeSymbol *users_symbols = load_c_files(c_files);
    if (!users_symbols) return (LoadedProgram){0};
    require_executable_memory();
    progress_stage("slice the runtime");
    const char *text = slice_text(slice_runtime(program, SLICE_PROTOTYPES), "");
    progress_stage("libtcc");
    Buffer complaints = {0};
    TCCState *state = tcc_new();
    tcc_set_error_func(state, &complaints, note_complaint);
    tcc_set_options(state, "-nostdlib -nostdinc -w");
    tcc_set_output_type(state, TCC_OUTPUT_MEMORY);
    bool is_compiled = tcc_compile_string(state, text) == 0;
    const RuntimeSymbol *runtime = uses_tasks(program) ? runtime_symbols_with_tasks : runtime_symbols;
    add_symbols(state, runtime);
    add_symbols(state, SUPPORT_SYMBOLS);
    add_symbols(state, users_symbols);
    if (!is_compiled || !relocate(state))
        internal_error("libtcc rejected the generated C:%s", buffer_text(&complaints));
    tcc_set_error_func(state, NULL, NULL);
    progress_pause();
    return (LoadedProgram){state, (ProgramMain *)tcc_get_symbol(state, "main"), runtime};
}

int loaded_program_run(LoadedProgram program, int argc, char **argv) {
    *(mochi_test_counts **)runtime_address(program.runtime, "mochi_test_totals") = mochi_test_totals;
    __typeof__(mochi_trace_use_notes) *use_notes = runtime_address(program.runtime, "mochi_trace_use_notes");
    use_notes(tcc_get_symbol(program.state, "__start_mochi_calls"),
              tcc_get_symbol(program.state, "__stop_mochi_calls"));
    return program.main(argc, argv);
}

void loaded_program_free(LoadedProgram program) { tcc_delete(program.state); }
