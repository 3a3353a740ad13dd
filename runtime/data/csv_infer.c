// Gives a column without a type the narrowest of bool, int, float and string that holds all of its cells.
#include "csv.h"

#include <math.h>

enum { INFER_BOOL = 1, INFER_INT = 2, INFER_FLOAT = 4, INFER_TEXT = 8 };

static bool infer_is_bool(mochi_span text) { return mochi_span_is_among(text, "true|false"); }
static bool infer_is_special(mochi_span text) {
    return mochi_span_is_among(text, "nan|inf|-inf|infinity|-infinity");
}

bool mochi_csv_may_infer(mochi_span text, mochi_buffer *scratch) {
    return infer_is_bool(text) || infer_is_special(text) || mochi_means_missing(text) ||
           mochi_looks_numeric(text, scratch);
}

// The kind of a cell that is not missing, with its value unless that is text; 0 on failure.
static unsigned infer_cell(mochi_reader *reader, mochi_column *column, mochi_span text, mochi_int *whole,
                           double *number) {
    if (infer_is_bool(text)) {
        *whole = (text.bytes[0] | 32) == 't';
        return INFER_BOOL;
    }
    if (infer_is_special(text)) return mochi_read_literal(reader, &mochi_f64__type, text, number) ? INFER_FLOAT : 0;
    if (!mochi_looks_numeric(text, &reader->scratch)) return INFER_TEXT;
    bool is_settled = column->decimal.reading || reader->options.decimal, has_point = mochi_span_has(text, '.');
    if (!mochi_respell_number(reader, column, &mochi_f64__type, &text)) {
        if (reader->is_settling) return 0;
        mochi_buffer_free(&reader->problem); // numbers that disagree about the decimal mark are codes or lists
        return INFER_TEXT;
    }
    if (mochi_scan_int(text.bytes, text.size, 10, whole)) {
        *number = (double)*whole;
        return INFER_INT;
    }
    bool is_whole = !mochi_span_has(text, '.') && !mochi_span_has(text, 'e') && !mochi_span_has(text, 'E');
    if (is_whole || !mochi_scan_float(text.bytes, text.size, number) || !isfinite(*number)) return INFER_TEXT;
    // 1.234 among semicolons may yet turn out to be whole.
    *whole = 0;
    return has_point && !is_settled && !column->decimal.reading ? INFER_INT : INFER_FLOAT;
}

static const mochi_type *infer_column_type(unsigned kinds) {
    if (kinds == INFER_BOOL) return &mochi_bool__type;
    if (kinds == INFER_INT) return &mochi_i64__type;
    return kinds && !(kinds & (INFER_BOOL | INFER_TEXT)) ? &mochi_f64__type : &mochi_str__type;
}

bool mochi_csv_infer(mochi_reader *reader, mochi_column *column, mochi_span text, bool is_text, mochi_value *result) {
    if (!text.size && !is_text) return true;
    const mochi_type *before = infer_column_type(column->kinds_seen);
    bool is_decided = column->kinds_seen && before == &mochi_str__type;
    bool is_missing = !is_text && mochi_means_missing(text);
    mochi_int whole = 0;
    double number = 0;
    if (!is_decided && !is_missing) {
        unsigned kind = is_text ? INFER_TEXT : infer_cell(reader, column, text, &whole, &number);
        if (!kind) return false;
        column->kinds_seen |= kind;
    }
    const mochi_type *type = infer_column_type(column->kinds_seen);
    if (!is_decided) reader->is_row_open = true;
    if (type != before && !reader->is_settling) mochi_rows_go_stale(reader);
    bool truth = whole;
    if (type == &mochi_str__type) return mochi_read_scalar(reader, column, &mochi_any__type, text, result);
    if (!is_missing)
        *result = mochi_any_adopt(type, type == &mochi_f64__type   ? (void *)&number
                                        : type == &mochi_i64__type ? (void *)&whole
                                                                   : &truth);
    return true;
}
