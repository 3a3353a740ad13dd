// The runtime compiled with a job's own options. That takes seconds, so the objects are cached by all that made them.
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "backend/native/job.h"
#include "support/embedded.h"
#include "support/path.h"
#include "system/files.h"
#include "system/progress.h"

enum { CACHE_LIFE_SECONDS = 30 * 24 * 60 * 60 };

typedef unsigned __int128 Digest;

// FNV-1a, over the text and its NUL.
static Digest digest_add(Digest digest, const char *text) {
    const Digest prime = (Digest)1 << 88 | 0x13B;
    do digest = (digest ^ (unsigned char)*text) * prime;
    while (*text++);
    return digest;
}

// Null unless it is the user's alone, since its files end up in executables.
static const char *cache_folder(void) {
    const char *parent = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (!parent || *parent != '/') parent = home && *home == '/' ? arena_format("%s/.cache", home) : NULL;
    if (!parent) return NULL;
    const char *folder = arena_format("%s/mochi", parent);
    mkdir(parent, S_IRWXU);
    mkdir(folder, S_IRWXU);
    struct stat status;
    bool is_private = stat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
                      !(status.st_mode & (S_IWGRP | S_IWOTH));
    return is_private && access(folder, W_OK) == 0 ? folder : NULL;
}

static void drop_old_entries(const char *cache) {
    Names entries = path_list(cache);
    FOR_EACH (name, entries) {
        const char *path = arena_format("%s/%s", cache, name);
        struct stat status;
        if (path_ends_with(name, ".o") && stat(path, &status) == 0 && time(NULL) - status.st_mtime > CACHE_LIFE_SECONDS)
            unlink(path);
    }
}

static bool is_runtime_header(const EmbeddedFile *file) {
    return path_ends_with(file->path, ".h") || path_ends_with(file->path, ".def");
}

static Names compiler_with(const Job *job, Names more) {
    Names command = {0};
    FOR_EACH (word, job->compiler) VEC_PUSH(command, word);
    FOR_EACH (word, more) VEC_PUSH(command, word);
    return command;
}

static Digest digest_of_setting(const Job *job) {
    Tool version = {.command = compiler_with(job, VEC_OF(Names, "--version"))};
    workshop_run(&version, 1);
    Digest digest = digest_add((Digest)0x6C62272E07BB0142 << 64 | 0x62B821756295C58D, version.output);
    FOR_EACH (word, job->compiler) digest = digest_add(digest, word);
    for (int i = 0; i < embedded_file_count; i++)
        if (is_runtime_header(&embedded_files[i])) digest = digest_add(digest, embedded_files[i].bytes);
    return digest;
}

typedef struct {
    const EmbeddedFile *source;
    const char *name; // of its object, in the workshop and in the cache
} Missing;

typedef VEC(Missing) MissingObjects;

static bool unpack(const EmbeddedFile *file) { return workshop_write(file->path, file->bytes, file->size); }

static bool compile_missing(const Job *job, MissingObjects missing) {
    progress_stage("compile the runtime");
    for (int i = 0; i < embedded_file_count; i++)
        if (is_runtime_header(&embedded_files[i]) && !unpack(&embedded_files[i])) return false;
    Tool *tools = NEW_ARRAY(Tool, missing.count);
    FOR_EACH (object, missing) {
        if (!unpack(object.source)) return false;
        tools[object_index].command =
            compiler_with(job, VEC_OF(Names, "-I", workshop_path("runtime/include"),
                                      arena_format("-ffile-prefix-map=%s=", workshop_path("")), "-c",
                                      workshop_path(object.source->path), "-o", workshop_path(object.name)));
    }
    const Tool *failed = workshop_run(tools, missing.count);
    return !failed || explain_failure(job, failed);
}

static void store(const char *cache, MissingObjects built) {
    drop_old_entries(cache);
    FOR_EACH (object, built) {
        Buffer bytes = {0};
        if (file_read(workshop_path(object.name), &bytes) &&
            !file_replace(arena_format("%s/%s", cache, object.name), bytes.bytes, bytes.size, S_IRUSR | S_IWUSR))
            return;
    }
}

bool add_runtime_objects(const Job *job, Names sources, Names *objects) {
    const char *cache = cache_folder();
    Digest setting = digest_of_setting(job);
    MissingObjects missing = {0};
    FOR_EACH (path, sources) {
        const EmbeddedFile *source = embedded_find(path);
        Digest digest = digest_add(digest_add(setting, path), source->bytes);
        const char *name = arena_format("%016" PRIx64 "%016" PRIx64 ".o", (uint64_t)(digest >> 64), (uint64_t)digest);
        const char *cached = cache ? arena_format("%s/%s", cache, name) : NULL;
        bool is_cached = cached && utimensat(AT_FDCWD, cached, NULL, 0) == 0; // which also marks it as used
        if (!is_cached) VEC_PUSH(missing, (Missing){source, name});
        VEC_PUSH(*objects, is_cached ? cached : workshop_path(name));
    }
    if (!missing.count) return true;
    if (!compile_missing(job, missing)) return false;
    if (cache) store(cache, missing);
    return true;
}
