#include "mochi/session.h"
#include "../any/convert.h"
#include "../core/memory.h"
#include "../core/process.h"
#include "../core/values.h"
#include "../host/streams.h"
#include "scheduler.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct SessionVariable {
    struct SessionVariable *earlier;
    const char *key;
    const mochi_type *type;
    void *value;
    bool is_pinned;
} SessionVariable;

typedef struct {
    mochi_program program;
    void (*release_own_values)(void);
} SessionEntry;

static struct {
    void (*converse)(void *context);
    void *context;
    bool *has_ended;
    SessionVariable *variables;
    const mochi_program *latest;
    mochi_site site_count;
} session;

// For what lasts as long as the process.
static void *session_allocate(size_t size) {
    void *memory = calloc(1, size);
    if (!memory) mochi_out_of_memory();
    return memory;
}

static void session_note_end(void) { *session.has_ended = true; }

static void session_abandon(void) {
    fflush(stdout);
    _Exit(MOCHI_STATUS_FAILED);
}

static void session_release_values(void) {
    for (const SessionVariable *variable = session.variables; variable; variable = variable->earlier)
        mochi_release(variable->type, variable->value);
    for (const mochi_program *entry = session.latest; entry; entry = entry->earlier)
        ((const SessionEntry *)entry)->release_own_values();
}

static void session_start(void) {
    mochi_at_exit(session_note_end);
    session.converse(session.context);
    mochi_process.on_failure = NULL;
    mochi_finish();
    mochi_end(0); // a copy of the process has no thread to return to
}

void mochi_session_main(void (*converse)(void *context), void *context, bool *has_ended) {
    static const mochi_program program = {.start = session_start};
    session.converse = converse;
    session.context = context;
    session.has_ended = has_ended;
    mochi_process.on_failure = session_abandon;
    mochi_process.shares_input = true;
    mochi_end(mochi_main(&program, 0, NULL));
}

bool mochi_session_resume(void) { return mochi_tasks_forget(); }
mochi_site mochi_session_site_count(void) { return session.site_count; }

static void session_widen(SessionVariable *variable, const char *name, const mochi_type *type) {
    if (variable->is_pinned)
        mochi_raise_format(0, MOCHI_ERR_TYPE,
                           "`%s` would become a `%s`, but a function value uses it as a `%s`; declare it again, with "
                           "its type",
                           name, type->name, variable->type->name);
    void *wider = session_allocate(type->size);
    mochi_view_convert(mochi_view_of(variable->type, variable->value), type, wider, 0);
    mochi_release(variable->type, variable->value);
    free(variable->value);
    variable->value = wider;
    variable->type = type;
}

void *mochi_session_keep(const char *key, const char *name, const mochi_type *type, bool is_pinned,
                         bool is_read_by_tasks) {
    SessionVariable *variable = session.variables;
    while (variable && strcmp(variable->key, key) != 0) variable = variable->earlier;
    if (!variable) {
        variable = session_allocate(sizeof *variable);
        *variable = (SessionVariable){session.variables, key, type, session_allocate(type->size), false};
        if (type->kind == MOCHI_LIST) mochi_zero_value(type, variable->value);
        session.variables = variable;
    } else if (!mochi_same_type(variable->type, type)) {
        session_widen(variable, name, type);
    }
    variable->is_pinned |= is_pinned;
    if (is_read_by_tasks) mochi_task_publish(type, variable->value);
    return variable->value;
}

int mochi_session_continue(const mochi_program *entry) {
    SessionEntry *copy = session_allocate(sizeof *copy);
    *copy = (SessionEntry){*entry, entry->finish};
    mochi_program *own = &copy->program;
    own->finish = session_release_values;
    own->earlier = session.latest;
    own->sites_before = session.site_count;
    own->run_tests = NULL;
    for (const char *at = own->sites; *at; at++) session.site_count += *at == '\n';
    mochi_process.program = session.latest = own;
    own->start();
    mochi_wait_for_quiet();
    if (own->tests->title) (own->run_tests = entry->run_tests)();
    own->run_tests = NULL;
    mochi_output_flush_all();
    fflush(stdout);
    mochi_process.input.is_exhausted = false; // a terminal goes on after Ctrl-D
    return 0;
}
