// `mochi test --watch`. It polls, which works on every file system and costs little for the files of a project.
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../../runtime/os/os.h"
#include "backend/native/cache.h"
#include "driver/commands/commands.h"
#include "pipeline/guard.h"
#include "support/compilation.h"
#include "support/path.h"
#include "support/table.h"
#include "syntax/parse.h"
#include "system/files.h"

enum { MICROSECONDS_BETWEEN_LOOKS = 200 * 1000 };

typedef struct {
    const Options *options;
    Names imported;
    Table seen;
} Watch;

static void add_sources(Names *sources, const char *path) {
    Names files = path_is_folder(path) ? sources_in(path) : VEC_OF(Names, path), folders = folders_in(path);
    FOR_EACH (file, files) VEC_PUSH(*sources, file);
    FOR_EACH (folder, folders) add_sources(sources, folder);
}

static Names named_sources(const Options *options) {
    Names sources = {0};
    if (!options->operand_count) add_sources(&sources, ".");
    for (char **path = options->operands; *path; path++) add_sources(&sources, *path);
    return sources;
}

static AstFile *note_file(const char *path, void *context) {
    Watch *watch = context;
    Name real = path_real(path);
    if (table_get(&watch->seen, real)) return NULL;
    table_put(&watch->seen, real, real);
    VEC_PUSH(watch->imported, real);
    Source *source = source_read(path);
    return source ? parse_source(source) : NULL;
}

static int find_imported(void *context) {
    Watch *watch = context;
    Names sources = named_sources(watch->options);
    FOR_EACH (path, sources) load_leniently(path, (FileReader){note_file, watch});
    return EXIT_SUCCESS;
}

static Digest state_of_files(const Watch *watch) {
    Compilation *scratch = compilation_begin();
    Names paths = named_sources(watch->options);
    FOR_EACH (path, watch->imported) VEC_PUSH(paths, path);
    Digest state = {0};
    FOR_EACH (path, paths) state = digest_add_file(digest_add(state, path), path);
    compilation_end(scratch);
    return state;
}

static bool has_changed(const Watch *watch, Digest before) {
    Digest now = state_of_files(watch);
    return memcmp(&now, &before, sizeof now) != 0;
}

// A change stops a round that has not ended, so a test that hangs can be mended.
int watch_tests(Options *options, int (*test_once)(Options *options)) {
    for (;;) {
        Compilation *compilation = compilation_begin();
        Watch watch = {.options = options};
        run_guarded(find_imported, &watch);
        Digest state = state_of_files(&watch);
        mochi_int watcher = mochi_os_process_id();
        pid_t round = fork();
        if (round == 0) {
            mochi_os_end_with_parent(watcher);
            compilation_begin();
            int status = test_once(options);
            puts("Waiting for a change. Ctrl-C ends this.");
            exit(status);
        }
        while (!has_changed(&watch, state)) usleep(MICROSECONDS_BETWEEN_LOOKS);
        if (round > 0) {
            kill(round, SIGKILL);
            waitpid(round, NULL, 0);
        }
        putchar('\n');
        fflush(stdout);
        compilation_end(compilation);
    }
}
