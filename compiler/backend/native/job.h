// One build by the system's C compiler, as the files of this folder share it.
#ifndef MOCHI_BACKEND_NATIVE_JOB_H
#define MOCHI_BACKEND_NATIVE_JOB_H

#include "backend/native/cache.h"
#include "backend/native/native.h"
#include "backend/native/workshop.h"
#include "backend/slice/facility.h"

typedef struct {
    const char *program;
    NativeOptions options;
    Names compiler; // its command, with the options for compiling and then CFLAGS
    Digest setting; // of that command, and of the compiler itself
    bool may_cache; // false when its options name files, whose changes would go unseen
    Needs needs;
} Job;

// The command that links `inputs` to the workshop's file `output`.
Names link_command(const Job *job, Names inputs, const char *output);

// What differs for a library. `output` is a file of the workshop.
void add_library_options(Names *compiler, NativeOptions options);
Names shared_library_options(const Job *job);
bool make_archive(const Job *job, Names objects, const char *output);

Names compiler_with(const Job *job, Names more);
const char *compiler_version(const Job *job);
Digest digest_of_compiler(const Job *job, const char *version);

typedef struct {
    const char *path; // of a file of the runtime; else null
    const char *text;
} CSource;
typedef VEC(CSource) CSources;

// Each adds the paths of objects, compiled as the job asks: for whole translation units, or for files of the runtime.
bool add_program_objects(const Job *job, Names texts, Names *objects);
bool add_runtime_objects(const Job *job, Names paths, Names *objects);

// The user's own files are never cached, since their headers may change. A failure is reported as the user's.
bool add_c_file_objects(const Job *job, Names *objects);
bool explain_failure_of_c_files(const Job *job, const Tool *failed);

// Finds out why a tool failed, and reports it. If the machine is not to blame, we are.
bool explain_failure(const Job *job, const Tool *failed);

#endif
