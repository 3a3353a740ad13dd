// std/process.
#include "../collections/lists.h"
#include "../core/errors.h"
#include "../core/state.h"
#include "../host/streams.h"
#include "../text/format.h"
#include "../text/strings.h"

#include <errno.h>
#include <string.h>

// Both mirror records of process.mochi, which has checked that no text holds a NUL.
typedef struct {
    mochi_list *command, *settings;
    mochi_str folder;
    mochi_list *input;
    mochi_dur limit;
    bool shares_streams;
} ProcessRequest;

typedef struct {
    mochi_int status;
    mochi_list *output, *errors;
} ProcessOutcome;

static const char **process_texts(const mochi_list *list) {
    const char **texts = mochi_alloc((size_t)(list->length + 1) * sizeof *texts);
    for (mochi_int i = 0; i < list->length; i++) texts[i] = mochi_c_text(MOCHI_ITEMS(mochi_str, list)[i]);
    texts[list->length] = NULL;
    return texts;
}

static void process_free_texts(const char *const *texts, const mochi_list *list) {
    for (mochi_int i = 0; i < list->length; i++) mochi_c_text_free((char *)texts[i], MOCHI_ITEMS(mochi_str, list)[i]);
    mochi_free((void *)texts, (size_t)(list->length + 1) * sizeof *texts);
}

static void process_receive(void *buffers, mochi_os_stream from, const char *bytes, size_t size) {
    mochi_buffer_add((mochi_buffer *)buffers + (from == MOCHI_OS_STDERR), bytes, size);
}

static void process_raise(const ProcessRequest *request, int failure, mochi_site site) {
    mochi_buffer message = {0};
    mochi_buffer_add_text(&message, "cannot run ");
    mochi_format_quoted(&message, MOCHI_ITEMS(mochi_str, request->command)[0]);
    if (request->folder != MOCHI_EMPTY_STR) {
        mochi_buffer_add_text(&message, " in ");
        mochi_format_quoted(&message, request->folder);
    }
    mochi_buffer_add_format(&message, ": %s",
                            failure == ETIMEDOUT ? "it was stopped at its time limit" : strerror(failure));
    mochi_raise_buffer(site, MOCHI_ERR_FETCH, &message);
}

void mochi_process_run(const void *given, void *outcome, mochi_site site) {
    const ProcessRequest *request = given;
    mochi_buffer received[2] = {{0}};
    char *folder = mochi_c_text(request->folder);
    mochi_os_errand errand = {process_texts(request->command),
                              process_texts(request->settings),
                              *folder ? folder : NULL,
                              request->shares_streams,
                              request->input->items,
                              (size_t)request->input->length,
                              request->limit,
                              process_receive,
                              received};
    mochi_os_ending ending;
    mochi_output_flush();
    MOCHI_MAY_BLOCK();
    if (mochi_os_run(&errand, &ending))
        *(ProcessOutcome *)outcome =
            (ProcessOutcome){ending.status - ending.signal, mochi_bytes_from(received[0].bytes, received[0].size),
                             mochi_bytes_from(received[1].bytes, received[1].size)};
    else
        process_raise(request, errno, site);
    process_free_texts(errand.command, request->command);
    process_free_texts(errand.settings, request->settings);
    mochi_c_text_free(folder, request->folder);
    mochi_buffer_free(&received[0]);
    mochi_buffer_free(&received[1]);
}

mochi_str mochi_program_name(void) {
    return mochi_str_from_text(mochi_process.argument_count ? mochi_process.arguments[0] : "");
}
