// The compiler is a library: one process compiles every fixture again and again, with equal output and flat memory,
// and can keep two compilations alive at once. It runs from the top of the tree.
#include <glob.h>
#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "backend/in_memory.h"
#include "pipeline/guard.h"
#include "pipeline/pipeline.h"
#include "support/compilation.h"
#include "support/diag_print.h"
#include "unit.h"

enum { ROUNDS = 100, MOST_SHARES = 8 };

// Less than the smallest block lost in each round.
enum { SLACK_BYTES = 1024 };

// glibc keeps a few freed blocks of each small size at hand, and counts them as used.
enum { LARGEST_KEPT_SIZE = 1032, SIZE_STEP = 16, BLOCKS_TO_FILL = 16 };

static const CompileOptions OPTIONS = {.optimises = true, .economises = true};

// The fixtures that one process takes: every `step`th from `first`.
typedef struct {
    glob_t fixtures;
    size_t first, step;
} Share;

// With all of them at hand, they count the same each time.
static void fill_kept_blocks(void) {
    for (size_t size = LARGEST_KEPT_SIZE; size > SIZE_STEP; size -= SIZE_STEP) {
        void *volatile blocks[BLOCKS_TO_FILL];
        for (int i = 0; i < BLOCKS_TO_FILL; i++) blocks[i] = malloc(size);
        for (int i = 0; i < BLOCKS_TO_FILL; i++) free(blocks[i]);
    }
}

static size_t bytes_in_use(void) {
    fill_kept_blocks();
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

// The diagnostics of the compilation at work, and then its C. The caller frees the text.
static char *output_of(Compiled compiled) {
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    diag_print_all(stream, (DiagStyle){SEVERITY_LINT, false, true});
    if (compiled.text) fputs(compiled.text, stream);
    fclose(stream);
    return text;
}

static char *compile_alone(const char *path) {
    Compilation *compilation = compilation_begin();
    char *output = output_of(compile_path(path, OPTIONS));
    compilation_end(compilation);
    return output;
}

static bool is_same_then_free(char *output, const char *expected) {
    bool is_same = strcmp(output, expected) == 0;
    free(output);
    return is_same;
}

// Each round takes the whole share, so that every compilation follows that of another program.
static int check_share(void *context) {
    const Share *share = context;
    size_t count = share->fixtures.gl_pathc, settled = 0;
    char **paths = share->fixtures.gl_pathv, **expected = calloc(count, sizeof *expected);
    bool *differs = calloc(count, sizeof *differs);
    for (size_t i = share->first; i < count; i += share->step) expected[i] = compile_alone(paths[i]);
    for (int round = 1; round < ROUNDS; round++) {
        for (size_t i = share->first; i < count; i += share->step)
            differs[i] |= !is_same_then_free(compile_alone(paths[i]), expected[i]);
        if (round == 1) settled = bytes_in_use();
    }
    if (!CHECK(bytes_in_use() <= settled + SLACK_BYTES)) printf("it grew by %zu bytes\n", bytes_in_use() - settled);
    for (size_t i = share->first; i < count; i += share->step) {
        if (!CHECK(!differs[i])) printf("the output changes: %s\n", paths[i]);
        free(expected[i]);
    }
    free(expected);
    free(differs);
    return 0;
}

static void check_in_shares(glob_t fixtures) {
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    size_t shares = processors < 1 ? 1 : processors > MOST_SHARES ? MOST_SHARES : (size_t)processors;
    struct {
        int passed, failed;
    } *counts = mmap(NULL, shares * sizeof *counts, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    fflush(stdout);
    for (size_t i = 0; i < shares; i++) {
        if (fork() != 0) continue;
        unit_passed = unit_failed = 0;
        int status = run_guarded(check_share, &(Share){fixtures, i, shares});
        counts[i].passed = unit_passed;
        counts[i].failed = unit_failed;
        exit(status);
    }
    for (size_t i = 0; i < shares; i++) {
        int status;
        CHECK(wait(&status) > 0 && status == 0);
    }
    for (size_t i = 0; i < shares; i++) {
        unit_passed += counts[i].passed;
        unit_failed += counts[i].failed;
    }
}

// Two compilations take turns, and the one that began first also ends first.
static bool can_overlap(const char *first_path, const char *second_path) {
    char *first_alone = compile_alone(first_path), *second_alone = compile_alone(second_path);
    Compilation *first = compilation_begin();
    Compiled first_result = compile_path(first_path, OPTIONS);
    compilation_switch(NULL);
    Compilation *second = compilation_begin();
    Compiled second_result = compile_path(second_path, OPTIONS);

    compilation_switch(first);
    bool is_same = is_same_then_free(output_of(first_result), first_alone);
    compilation_end(first);
    compilation_switch(second);
    is_same &= is_same_then_free(output_of(second_result), second_alone);
    compilation_end(second);
    free(first_alone);
    free(second_alone);
    return is_same;
}

static int check_overlaps(void *context) {
    const glob_t *fixtures = context;
    for (size_t i = 0; i + 1 < fixtures->gl_pathc; i += 2)
        if (!CHECK(can_overlap(fixtures->gl_pathv[i], fixtures->gl_pathv[i + 1])))
            printf("%s and the next fixture disturb each other\n", fixtures->gl_pathv[i]);
    return 0;
}

static int check_libtcc_is_freed(void *context) {
    (void)context;
    static const char PROGRAM[] = "print([1, 2, 3])\n";
    size_t settled = 0;
    for (int round = 0; round < ROUNDS; round++) {
        Compilation *compilation = compilation_begin();
        Compiled compiled = compile_source(source_from_bytes("a.mochi", PROGRAM, strlen(PROGRAM)), OPTIONS);
        LoadedProgram program = compile_in_memory(compiled.text, compiled.c_files);
        compilation_end(compilation);
        loaded_program_free(program);
        if (round == ROUNDS / 2) settled = bytes_in_use();
    }
    CHECK(bytes_in_use() <= settled + SLACK_BYTES);
    return 0;
}

int main(void) {
    // Handing memory back to the system after each compilation would cost more than the compiling.
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    glob_t fixtures;
    if (!CHECK(glob("fixtures/*/*.mochi", 0, NULL, &fixtures) == 0)) return unit_summary();
    check_in_shares(fixtures);
    CHECK(run_guarded(check_overlaps, &fixtures) == 0);
    CHECK(run_guarded(check_libtcc_is_freed, NULL) == 0);
    globfree(&fixtures);
    return unit_summary();
}
