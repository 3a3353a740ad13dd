// `1,234` and `03/04/2025` each have two readings. The other values of their column choose between them.
#include "../core/buffer.h"
#include "reader.h"

static int convention_fail(mochi_reader *reader, const mochi_dilemma *dilemma) {
    mochi_buffer_add_format(&reader->problem, "; load with %s or %s", dilemma->options[0], dilemma->options[1]);
    return 0;
}

int mochi_choose_reading(mochi_reader *reader, mochi_convention *convention, const mochi_dilemma *dilemma,
                         mochi_slice text, int possible, int given, int presumed) {
    if (given && !(possible & given)) {
        mochi_reader_fail_on(reader, text, "does not fit the option ");
        mochi_buffer_add_text(&reader->problem, dilemma->options[given - 1]);
        return 0;
    }
    int reading = given                              ? given
                  : possible != MOCHI_EITHER_READING ? possible
                  : convention->reading              ? convention->reading
                                                     : presumed;
    if (!reading && !reader->is_settling) {
        mochi_rows_go_stale(reader);
        return 1;
    }
    if (!reading) {
        mochi_reader_fail_on(reader, text, "is ambiguous: nothing in its column tells ");
        mochi_buffer_add_format(&reader->problem, "%s from %s", dilemma->meanings[0], dilemma->meanings[1]);
        return convention_fail(reader, dilemma);
    }
    if (!convention->reading) *convention = (mochi_convention){reading, reader->position.line};
    if (convention->reading == reading) return reading;
    mochi_reader_fail_on(reader, text, "needs ");
    mochi_buffer_add_format(&reader->problem, "%s, but line %lld was read with %s", dilemma->meanings[reading - 1],
                            (long long)convention->line, dilemma->meanings[convention->reading - 1]);
    return convention_fail(reader, dilemma);
}
