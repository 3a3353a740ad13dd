// Raising, catching and reporting errors.
#include "errors.h"
#include "../host/streams.h"
#include "../os/os.h"
#include "buffer.h"
#include "mochi/limits.h"
#include "process.h"
#include "state.h"
#include "values.h"

#if MOCHI_GUEST
#include "../guest/guest.h"
#endif

#include <stdlib.h>
#include <string.h>

typedef struct {
    unsigned long file, line, column, function, inlined_at;
    const char *const *names;
} ErrorsPlace;

void mochi_error_destroy(mochi_error *error) {
    do {
        mochi_error *dead = error;
        error = error->cause;
        mochi_str_release(dead->message);
        MOCHI_DELETE(dead);
    } while (MOCHI_RELEASED(error));
}

static bool errors_find_place(mochi_site site, ErrorsPlace *place) {
    const mochi_program *program = site ? mochi_process.program : NULL;
    if (!program) return false;
    while (site <= program->sites_before) program = program->earlier;
    place->names = program->names;
    const char *line = program->sites;
    for (site -= program->sites_before; line && --site;)
        if ((line = strchr(line, '\n'))) line++;
    if (!line || !*line) return false;
    char *next = (char *)line;
    unsigned long *numbers[] = {&place->file, &place->line, &place->column, &place->function, &place->inlined_at};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) *numbers[i] = strtoul(next, &next, 10);
    return true;
}

mochi_place mochi_place_of(mochi_site site) {
    ErrorsPlace place;
    return errors_find_place(site, &place) ? (mochi_place){place.names[place.file], place.line} : (mochi_place){0};
}

static void errors_add_place(mochi_buffer *report, const ErrorsPlace *place, const char *after) {
    mochi_buffer_add_format(report, "%s:%lu:%lu%s", place->names[place->file], place->line, place->column, after);
}

static void errors_add_line(mochi_buffer *report, const mochi_error *error, const char *label) {
    ErrorsPlace place;
    if (errors_find_place(error->site, &place)) errors_add_place(report, &place, ": ");
    mochi_buffer_add_text(report, label);
    mochi_buffer_add_str(report, error->message);
    mochi_buffer_add_char(report, '\n');
}

// Inlined calls leave nothing on the stack, so they come from the table of sites.
static void errors_add_inlined_calls(mochi_buffer *report, mochi_site site) {
    ErrorsPlace place, caller;
    if (!errors_find_place(site, &place)) return;
    for (; errors_find_place((mochi_site)place.inlined_at, &caller); place = caller) {
        mochi_buffer_add_format(report, "  in %s, called at ", place.names[place.function]);
        errors_add_place(report, &caller, "\n");
    }
}

static void errors_write(mochi_buffer *report) {
    mochi_os_write_all(MOCHI_OS_STDERR, report->bytes, report->size);
    report->size = 0;
}

static _Noreturn void errors_end_program(const mochi_error *error) {
#if MOCHI_GUEST
    mochi_guest_abandon("%.*s", (int)MOCHI_STR_SIZE(error->message), mochi_str_bytes(&error->message));
#else
    mochi_output_flush();
    mochi_buffer report = {0};
    errors_add_line(&report, error, "error: ");
    errors_add_inlined_calls(&report, error->site);
    errors_write(&report);
    mochi_print_call_chain();
    long causes = 0;
    for (const mochi_error *cause = error->cause; cause; cause = cause->cause)
        if (++causes <= MOCHI_LIMIT_SHOWN_CAUSES) errors_add_line(&report, cause, "caused by: ");
    if (causes > MOCHI_LIMIT_SHOWN_CAUSES)
        mochi_buffer_add_format(&report, "  ... %ld more\n", causes - MOCHI_LIMIT_SHOWN_CAUSES);
    errors_write(&report);
    mochi_int status = llabs((long long)error->code);
    mochi_fail((int)(status > MOCHI_STATUS_MOST ? MOCHI_STATUS_MOST : status ? status : MOCHI_STATUS_FAILED));
#endif
}

static mochi_error *errors_latest_handled(void) {
    mochi_error *error = NULL;
    if (mochi_task.errors.handled.size)
        memcpy(&error, mochi_task.errors.handled.bytes + mochi_task.errors.handled.size - sizeof error, sizeof error);
    return error;
}

void mochi_raise(mochi_int code, mochi_str message, mochi_site site) {
    if (mochi_pending) return; // the first failure is the one to report
    mochi_error *error;
    MOCHI_NEW(error);
    *error = (mochi_error){1, code > INT32_MAX ? INT32_MAX : (int32_t)code, message, errors_latest_handled(), site};
    MOCHI_WORD_RETAIN(message);
    MOCHI_RETAIN(error->cause);
    if (!mochi_task.errors.are_caught) errors_end_program(error);
    mochi_pending = error;
}

void mochi_raise_buffer(mochi_site site, int code, mochi_buffer *message) {
    mochi_str text = mochi_buffer_into_str(message);
    mochi_raise(code, text, site);
    mochi_str_release(text);
}

void mochi_raise_format(mochi_site site, int code, const char *format, ...) {
    mochi_buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    mochi_buffer_add_vformat(&message, format, arguments);
    va_end(arguments);
    mochi_raise_buffer(site, code, &message);
}

// The result packs what to restore: the size of `handled`, which is even, and `are_caught` in the low bit.
mochi_int mochi_try_begin(void) {
    size_t saved = mochi_task.errors.handled.size | mochi_task.errors.are_caught;
    mochi_task.errors.are_caught = true;
    return (mochi_int)saved;
}

void mochi_try_end(mochi_int saved) {
    mochi_task.errors.are_caught = saved & 1;
    for (; mochi_task.errors.handled.size > (size_t)saved; mochi_task.errors.handled.size -= sizeof(mochi_error *)) {
        mochi_error *error = errors_latest_handled();
        MOCHI_ERROR_RELEASE(error);
    }
}

void mochi_raise_again(mochi_error *error, mochi_site site) {
    (void)site; // the error has its own
    if (!mochi_task.errors.are_caught) errors_end_program(error);
    mochi_error_resume(error);
}

mochi_error *mochi_error_suspend(void) {
    mochi_error *error = mochi_pending;
    mochi_pending = NULL;
    return error;
}

void mochi_error_resume(mochi_error *error) {
    MOCHI_RETAIN(error);
    mochi_pending = error;
}

mochi_error *mochi_catch_begin(mochi_int saved) {
    mochi_error *error = mochi_pending;
    mochi_pending = NULL;
    mochi_try_end(saved);
    MOCHI_RETAIN(error);
    mochi_buffer_add(&mochi_task.errors.handled, &error, sizeof error);
    return error;
}

mochi_int mochi_error_code(mochi_error *error) { return error->code; }

mochi_str mochi_error_message(mochi_error *error) {
    MOCHI_WORD_RETAIN(error->message);
    return error->message;
}

void mochi_error_cause(mochi_error *error, void *result) { mochi_copy(&mochi_error__type, result, &error->cause); }
