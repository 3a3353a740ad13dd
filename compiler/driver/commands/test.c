#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../../runtime/os/os.h"
#include "backend/in_memory.h"
#include "driver/commands/commands.h"
#include "driver/diagnostics.h"
#include "mochi/program.h"
#include "pipeline/guard.h"
#include "support/diag.h"
#include "support/path.h"
#include "syntax/parse.h"
#include "system/files.h"
#include "system/report.h"

typedef struct {
    const Options *options;
    Names programs; // files and folders
} Search;

typedef struct {
    const Options *options;
    const char *path;
    bool is_one_of_many;
    LoadedProgram program;
} TestRun;

static bool has_tests(const AstFile *file) {
    FOR_EACH (statement, file->statements)
        if (statement->kind == AST_STMT_TEST) return true;
    return false;
}

static void search_folder(Search *search, const char *folder) {
    Names files = sources_in(folder), folders = folders_in(folder), tested = {0};
    Name package = NULL;
    bool has_main = false, packages_differ = false;
    FOR_EACH (path, files) {
        Source *source = source_read(path);
        const AstFile *file = source ? parse_source(source) : NULL;
        // A file that does not parse may hold tests. Compiling it will say what is wrong.
        if (!file || has_tests(file)) VEC_PUSH(tested, path);
        diag_rewind(0);
        has_main |= strcmp(path_last_part(path), "main" SOURCE_EXTENSION) == 0;
        if (!file || !file->package.name) continue;
        packages_differ |= package && package != file->package.name;
        package = file->package.name;
    }
    if (tested.count && (has_main || package) && !packages_differ) tested = VEC_OF(Names, folder);
    FOR_EACH (path, tested) VEC_PUSH(search->programs, path);
    FOR_EACH (inner, folders) search_folder(search, inner);
}

static int search_operands(void *context) {
    Search *search = context;
    if (!search->options->operand_count) search_folder(search, ".");
    for (char **path = search->options->operands; *path; path++) {
        if (path_is_folder(*path))
            search_folder(search, *path);
        else
            VEC_PUSH(search->programs, *path);
    }
    return EXIT_SUCCESS;
}

static int prepare(void *context) {
    TestRun *run = context;
    Compiled result = compile_path(run->path, options_for_compiler(run->options));
    if (!report_diagnostics(run->options)) return EXIT_FAILURE;
    if (!result.test_count) return EXIT_SUCCESS;
    if (run->is_one_of_many) printf("%s\n", run->path);
    fflush(stdout);
    run->program = compile_in_memory(result.text, result.c_files);
    return run->program.main ? EXIT_SUCCESS : EXIT_FAILURE;
}

// Each program gets a process of its own. One that fails outside its tests counts as one failure.
static void test_program(TestRun run) {
    int failed_before = mochi_test_totals->failed, status = EXIT_FAILURE;
    mochi_int runner = mochi_os_process_id();
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        mochi_os_end_with_parent(runner);
        status = run_guarded(prepare, &run);
        exit(run.program.main ? loaded_program_run(run.program, 1, (char *[]){(char *)run.path, NULL}) : status);
    }
    if (child < 0 || waitpid(child, &status, 0) < 0) report_failure("cannot test %s: %s", run.path, strerror(errno));
    if (!status || mochi_test_totals->failed > failed_before) return;
    printf("FAIL %s\n", run.path);
    mochi_test_totals->failed++;
}

static int test_once(Options *options) {
    Search search = {.options = options};
    if (run_guarded(search_operands, &search) != EXIT_SUCCESS) return EXIT_FAILURE;
    mochi_test_totals =
        mmap(NULL, sizeof *mochi_test_totals, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (mochi_test_totals == MAP_FAILED) {
        report_failure("cannot run tests: %s", strerror(errno));
        return EXIT_FAILURE;
    }
    FOR_EACH (path, search.programs)
        test_program((TestRun){.options = options, .path = path, .is_one_of_many = search.programs.count > 1});
    printf("%d passed, %d failed\n", mochi_test_totals->passed, mochi_test_totals->failed);
    return mochi_test_totals->failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

// Folders are always searched all the way down, so Go's `folder/...` is the folder.
static void drop_ellipsis(char *path) {
    if (strcmp(path_last_part(path), "...") == 0 && access(path, F_OK) != 0) path[strlen(path) - 2] = '\0';
}

int command_test(Options *options) {
    for (char **path = options->operands; *path; path++) drop_ellipsis(*path);
    return options->given[OPTION_WATCH] ? watch_tests(options, test_once) : test_once(options);
}
