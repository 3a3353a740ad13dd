// Tells a header from a first row of data. A header has text above numbers, or numbers that count, as years do.
#include "../../numbers/number_text.h"
#include "csv.h"
#include "mochi/limits.h"

#include <math.h>

enum { FIRST_COLUMNS = 64, FIRST_YEAR = 1800, LAST_YEAR = 2200, LONG_ASCENT = 6 };

typedef enum { FIRST_MISSING, FIRST_TEXT, FIRST_NUMBER, FIRST_DATE, FIRST_KINDS } first_kind;

typedef enum { FIRST_VALUES, FIRST_YEARS, FIRST_STEPS } first_series; // the last two are how columns are labelled

typedef struct {
    first_kind kinds[FIRST_COLUMNS];
    size_t count;
    first_series numbers;
} first_row;

static first_kind first_kind_of(const mochi_cell *cell, mochi_buffer *scratch) {
    mochi_slice text = cell->text;
    if (mochi_means_missing(text)) return FIRST_MISSING;
    if (mochi_looks_numeric(text, scratch)) return FIRST_NUMBER;
    bool is_date = mochi_starts_as_number(text);
    for (size_t i = 0; is_date && i < text.size; i++) is_date = strchr("0123456789-/:.+ TZ", text.bytes[i]);
    return is_date ? FIRST_DATE : FIRST_TEXT;
}

static first_series first_series_of(const double *numbers, size_t count, bool has_text) {
    bool are_years = count, rise = count > 1, are_even = rise;
    double step = rise ? numbers[1] - numbers[0] : 0;
    for (size_t i = 0; i < count; i++) {
        are_years &= numbers[i] >= FIRST_YEAR && numbers[i] <= LAST_YEAR && numbers[i] == floor(numbers[i]);
        rise &= !i || numbers[i] > numbers[i - 1];
        are_even &= !i || fabs(numbers[i] - numbers[i - 1] - step) < 1e-9;
    }
    bool are_steps = rise && (count >= LONG_ASCENT || (are_even && (step == 1 || (has_text && count > 2))));
    return are_years ? FIRST_YEARS : are_steps ? FIRST_STEPS : FIRST_VALUES;
}

static first_row first_describe(const mochi_record *record, mochi_buffer *scratch) {
    first_row row = {.count = record->count < FIRST_COLUMNS ? record->count : FIRST_COLUMNS};
    double numbers[FIRST_COLUMNS];
    size_t count = 0;
    bool has_text = false;
    for (size_t i = 0; i < row.count; i++) {
        mochi_slice text = record->cells[i].text;
        row.kinds[i] = first_kind_of(&record->cells[i], scratch);
        has_text |= row.kinds[i] == FIRST_TEXT;
        if (row.kinds[i] == FIRST_NUMBER && !mochi_scan_float(text.bytes, text.size, &numbers[count++]))
            numbers[count - 1] = NAN;
    }
    row.numbers = first_series_of(numbers, count, has_text);
    return row;
}

static bool first_take_record(mochi_record *record, mochi_slice *text, bool is_whole) {
    if (!text->size || mochi_record_scan(record, *text, is_whole) != MOCHI_RECORD_DONE) return false;
    *text = mochi_slice_between(mochi_slice_end(record->source), mochi_slice_end(*text));
    return mochi_record_filled(record) || first_take_record(record, text, is_whole);
}

bool mochi_csv_starts_with_data(mochi_record *record, mochi_slice text, bool is_whole, mochi_buffer *scratch) {
    if (!first_take_record(record, &text, is_whole) || !record->cells[0].text.size) return false;
    first_row first = first_describe(record, scratch);
    bool has_value = false, are_all_alike = true;
    for (size_t i = 0; i < first.count; i++) has_value |= first.kinds[i] >= FIRST_NUMBER && !record->cells[i].is_quoted;
    int seen[FIRST_COLUMNS][FIRST_KINDS] = {{0}}, rows = 0;
    for (; has_value && rows < MOCHI_LIMIT_CSV_SAMPLE_ROWS && first_take_record(record, &text, is_whole); rows++) {
        first_row row = first_describe(record, scratch);
        are_all_alike &= row.numbers == first.numbers;
        for (size_t i = 0; i < row.count; i++) seen[i][row.kinds[i]]++;
    }
    for (size_t i = 0; i < first.count; i++) {
        int filled = seen[i][FIRST_TEXT] + seen[i][FIRST_NUMBER] + seen[i][FIRST_DATE];
        if (first.kinds[i] != FIRST_MISSING && filled && !seen[i][first.kinds[i]]) return false;
    }
    return has_value && rows && (first.numbers == FIRST_VALUES || are_all_alike);
}
