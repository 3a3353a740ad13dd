// A session runs one program after another in one process, as the REPL does. Its entries share their top-level
// variables, which live here, and all of them use the runtime with tasks.
#ifndef MOCHI_SESSION_H
#define MOCHI_SESSION_H

#include "mochi/program.h"
#include "mochi/type.h"

// For the host. `converse` runs on the program's stack, and calls the `main` of each entry. A failure in an entry ends
// the process at once and tidies nothing, so that a copy made before it can go on. Any other ending sets *has_ended.
__attribute__((noreturn)) void mochi_session_main(void (*converse)(void *context), void *context, bool *has_ended);
bool mochi_session_resume(void); // in such a copy. Is true if waiting tasks were lost, since threads are not copied
mochi_site mochi_session_site_count(void);

// For the entries. This gives the address of a variable, which starts as a hole or an empty list. If its type has
// widened, its value is converted; that is an error once it has been pinned.
void *mochi_session_keep(const char *key, const char *name, const mochi_type *type, bool is_pinned,
                         bool is_read_by_tasks);

// Runs it and its tests, until each task has ended or waits.
int mochi_session_continue(const mochi_program *entry);

#endif
