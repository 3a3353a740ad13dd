// Compiles pieces of C side by side, unless the cache has their objects.
#include <stdlib.h>
#include <string.h>

#include "backend/native/job.h"
#include "support/embedded.h"
#include "support/path.h"
#include "system/files.h"
#include "system/progress.h"

// Even for this, zig writes an object.
const char *compiler_version(const Job *job) {
    Tool version = {.command = compiler_with(job, VEC_OF(Names, "--version", "-o", workshop_path("version.o")))};
    workshop_run(&version, 1);
    return version.output;
}

// The command may be a wrapper, so what the compiler says of itself counts as well.
Digest digest_of_compiler(const Job *job, const char *version) {
    static const char *const settings[] = {"CPATH", "C_INCLUDE_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX",
                                           "SOURCE_DATE_EPOCH"};
    Digest digest = digest_add_file(digest_add((Digest){0}, version), program_on_path(job->compiler.items[0]) ?: "");
    FOR_EACH (word, job->compiler) digest = digest_add_file(digest_add(digest, word), *word == '@' ? word + 1 : word);
    for (int i = 0; i < COUNT_OF(settings); i++) digest = digest_add(digest, getenv(settings[i]) ?: "");
    return digest;
}

Names compiler_with(const Job *job, Names more) {
    Names command = {0};
    FOR_EACH (word, job->compiler) VEC_PUSH(command, word);
    FOR_EACH (word, more) VEC_PUSH(command, word);
    return command;
}

typedef struct {
    Digest key;
    size_t size;
    Tool tool;
} Missing;

static int largest_first(const void *a, const void *b) {
    return (((const Missing *)a)->size < ((const Missing *)b)->size) -
           (((const Missing *)a)->size > ((const Missing *)b)->size);
}

static const char *object_name(Digest key) { return arena_format("%s.o", digest_text(key)); }

static bool is_runtime_header(const EmbeddedFile *file) {
    return path_ends_with(file->path, ".h") || path_ends_with(file->path, ".def");
}

// A file of the runtime keeps its path, for its includes and for a sanitizer's reports. Other C comes through standard
// input, so that its object holds no temporary file's name.
static bool prepare(const Job *job, CSource source, Missing *missing) {
    const char *name = source.path ? source.path : arena_format("%s.c", digest_text(missing->key));
    Names input = source.path ? VEC_OF(Names, "-I", workshop_path("runtime/include"),
                                       arena_format("-ffile-prefix-map=%s=", workshop_path("")), workshop_path(name))
                              : VEC_OF(Names, "-x", "c", "-");
    add_words(&input, "-pipe -c -o");
    VEC_PUSH(input, workshop_path(object_name(missing->key)));
    missing->tool = (Tool){.command = compiler_with(job, input), .input = source.path ? NULL : name};
    return workshop_write(name, source.text, missing->size);
}

static bool add_objects(const Job *job, Digest setting, CSources sources, Names *objects, bool *has_compiled) {
    VEC(Missing) missing = {0};
    FOR_EACH (source, sources) {
        Missing wanted = {digest_add(digest_add(setting, source.path ?: ""), source.text), .size = strlen(source.text)};
        Buffer cached;
        VEC_PUSH(*objects, workshop_path(object_name(wanted.key)));
        if (job->may_cache && cache_get(wanted.key, &cached)) {
            if (!workshop_write(object_name(wanted.key), cached.bytes, cached.size)) return false;
        } else {
            if (!prepare(job, source, &wanted)) return false;
            VEC_PUSH(missing, wanted);
        }
    }
    if (!missing.count) return true;
    if (sources.items[0].path) progress_stage("compile the runtime");
    for (int i = 0; sources.items[0].path && i < embedded_file_count; i++) {
        const EmbeddedFile *file = &embedded_files[i];
        if (is_runtime_header(file) && !workshop_write(file->path, file->bytes, file->size)) return false;
    }
    qsort(missing.items, (size_t)missing.count, sizeof(Missing), largest_first);
    Tool *tools = NEW_ARRAY(Tool, missing.count);
    FOR_EACH (object, missing) tools[object_index] = object.tool;
    const Tool *failed = workshop_run(tools, missing.count);
    if (failed) return explain_failure(job, failed);
    FOR_EACH (object, missing) {
        Buffer bytes = {0};
        if (job->may_cache && file_read(workshop_path(object_name(object.key)), &bytes)) cache_put(object.key, bytes);
    }
    return *has_compiled = true;
}

static bool add_objects_and_trim(const Job *job, Digest setting, CSources sources, Names *objects) {
    bool has_compiled = false, ok = add_objects(job, setting, sources, objects, &has_compiled);
    if (has_compiled) cache_trim();
    return ok;
}

bool add_program_objects(const Job *job, Names texts, Names *objects) {
    CSources sources = {0};
    FOR_EACH (text, texts) VEC_PUSH(sources, (CSource){.text = text});
    // What is for a debugger names the working directory.
    bool names_folder = job->options.has_debug_info || job->options.sanitizes;
    return add_objects_and_trim(job, digest_add(job->setting, names_folder ? path_real(".") : ""), sources, objects);
}

bool add_runtime_objects(const Job *job, Names paths, Names *objects) {
    Digest setting = job->setting;
    for (int i = 0; i < embedded_file_count; i++)
        if (is_runtime_header(&embedded_files[i])) setting = digest_add(setting, embedded_files[i].bytes);
    CSources sources = {0};
    FOR_EACH (path, paths) VEC_PUSH(sources, (CSource){path, embedded_find(path)->bytes});
    return add_objects_and_trim(job, setting, sources, objects);
}

bool add_c_file_objects(const Job *job, Names *objects) {
    FOR_EACH (path, job->options.c_files.paths) {
        VEC_PUSH(*objects, workshop_path(arena_format("user%d.o", path_index)));
        const char *input = *path == '-' || *path == '@' ? arena_format("./%s", path) : path;
        Tool tool = {.command = compiler_with(job, VEC_OF(Names, "-c", input, "-o", VEC_LAST(*objects)))};
        if (workshop_run(&tool, 1)) return explain_failure_of_c_files(job, &tool);
    }
    return true;
}
