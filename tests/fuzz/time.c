// Reads each line of the input as a time, under each option, and as a duration. What is read must print as text that
// reads the same.
#include "data/reader.h"
#include "text/format.h"
#include "text/time_text.h"

#include <stdlib.h>

static bool read_as(const mochi_type *type, mochi_dates dates, mochi_slice text, mochi_int *value) {
    mochi_reader reader = {.origin = "", .options.dates = dates, .is_settling = true};
    bool ok = mochi_read_scalar(&reader, &(mochi_column){0}, type, text, value);
    if (ok == (reader.problem.size > 0)) abort();
    mochi_buffer_free(&reader.problem);
    return ok;
}

static void fuzz_spelling(const mochi_type *type, mochi_dates dates, mochi_slice text) {
    mochi_int value, again;
    if (!read_as(type, dates, text, &value)) return;
    mochi_buffer printed = {0};
    mochi_format_value(&printed, type, &value, MOCHI_STYLE_PRINT);
    if (!read_as(type, MOCHI_DATES_UNSET, mochi_slice_of_buffer(&printed), &again) || again != value) abort();
    mochi_buffer_free(&printed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    mochi_slice rest = {(const char *)data, size};
    if (mochi_prefix_of_utf8(rest) < size) return -1;
    while (rest.size) {
        const char *end = memchr(rest.bytes, '\n', rest.size);
        mochi_slice line = end ? mochi_slice_between(rest.bytes, end) : rest;
        for (int dates = MOCHI_DATES_UNSET; dates <= MOCHI_DATES_UNIX_MS; dates++)
            fuzz_spelling(&mochi_time__type, (mochi_dates)dates, line);
        fuzz_spelling(&mochi_dur__type, MOCHI_DATES_UNSET, line);
        rest = mochi_slice_between(mochi_slice_end(line) + (end != NULL), mochi_slice_end(rest));
    }
    return 0;
}
