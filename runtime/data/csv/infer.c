// Gives a column without a type the narrowest of bool, int, float and string that holds all of its cells.
#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../../numbers/number_text.h"
#include "csv.h"

#include <math.h>

enum { INFER_BOOL = 1, INFER_INT = 2, INFER_FLOAT = 4, INFER_TEXT = 8 };

static bool infer_is_bool(mochi_slice text) { return mochi_slice_is_among(text, "true|false"); }
static bool infer_is_special(mochi_slice text) { return mochi_slice_is_among(text, "nan|inf|-inf|infinity|-infinity"); }

bool mochi_csv_may_infer(mochi_slice text, mochi_buffer *scratch) {
    return infer_is_bool(text) || infer_is_special(text) || mochi_means_missing(text) ||
           mochi_looks_numeric(text, scratch);
}

typedef struct {
    bool truth;
    mochi_int whole;
    double number;
} infer_value;

static unsigned infer_number(mochi_slice text, infer_value *value) {
    if (mochi_scan_int(text.bytes, text.size, 10, &value->whole)) {
        value->number = (double)value->whole;
        return INFER_INT;
    }
    bool is_whole = !mochi_slice_has(text, '.') && !mochi_slice_has(text, 'e') && !mochi_slice_has(text, 'E');
    bool is_float = !is_whole && mochi_scan_float(text.bytes, text.size, &value->number) && isfinite(value->number);
    return is_float ? INFER_FLOAT : INFER_TEXT;
}

// The kind of a cell that is not missing, with its value unless that is text; 0 on failure.
static unsigned infer_cell(mochi_reader *reader, mochi_column *column, mochi_slice text, infer_value *value) {
    if (!mochi_looks_numeric(text, &reader->scratch)) {
        value->truth = (text.bytes[0] | 32) == 't';
        if (infer_is_bool(text)) return INFER_BOOL;
        if (!infer_is_special(text)) return INFER_TEXT;
        return mochi_read_literal(reader, &mochi_f64__type, text, &value->number) ? INFER_FLOAT : 0;
    }
    if (mochi_scan_int(text.bytes, text.size, 10, &value->whole)) return infer_number(text, value);
    if (!mochi_respell_number(reader, column, &mochi_f64__type, &text)) {
        if (reader->is_settling) return 0;
        mochi_buffer_free(&reader->problem); // numbers that disagree about the decimal mark are codes or lists
        return INFER_TEXT;
    }
    // While its column is not settled, 1.234 may yet turn out to be whole.
    return mochi_slice_has(text, '.') && !column->decimal.reading ? INFER_INT : infer_number(text, value);
}

static const mochi_type *infer_column_type(unsigned kinds) {
    if (kinds == INFER_BOOL) return &mochi_bool__type;
    if (kinds == INFER_INT) return &mochi_i64__type;
    return kinds && !(kinds & (INFER_BOOL | INFER_TEXT)) ? &mochi_f64__type : &mochi_str__type;
}

bool mochi_csv_infer(mochi_reader *reader, mochi_column *column, mochi_slice text, bool is_text, mochi_value *result) {
    if (!text.size && !is_text) return true;
    const mochi_type *before = infer_column_type(column->kinds_seen);
    if (column->kinds_seen && before == &mochi_str__type)
        return mochi_read_scalar(reader, column, &mochi_any__type, text, result);

    bool is_missing = !is_text && mochi_means_missing(text);
    infer_value value = {0};
    if (!is_missing) {
        unsigned kind = is_text ? INFER_TEXT : infer_cell(reader, column, text, &value);
        if (!kind) return false;
        column->kinds_seen |= kind;
    }
    const mochi_type *type = infer_column_type(column->kinds_seen);
    reader->is_row_open = true;
    if (type != before && !reader->is_settling) mochi_rows_go_stale(reader);
    if (type == &mochi_str__type) return mochi_read_scalar(reader, column, &mochi_any__type, text, result);
    if (is_missing) return true;
    if (type == &mochi_bool__type) *result = mochi_any_adopt(type, &value.truth);
    if (type == &mochi_i64__type) *result = mochi_any_adopt(type, &value.whole);
    if (type == &mochi_f64__type) *result = mochi_any_adopt(type, &value.number);
    return true;
}

void mochi_csv_settle_column(mochi_reader *reader, mochi_column *column) {
    if (!column->kinds_seen || reader->is_settling || reader->options.decimal) return;
    unsigned kinds = column->kinds_seen;
    int mark = mochi_file_decimal_mark(reader);
    if (column->decimal.reading == MOCHI_DECIMAL_COMMA && mark == MOCHI_DECIMAL_POINT) kinds |= INFER_TEXT;
    if (!column->decimal.reading && column->doubtful_marks & mark) kinds |= INFER_FLOAT;
    if (kinds != column->kinds_seen) mochi_rows_go_stale(reader);
    column->kinds_seen = kinds;
}
