// What the files that read and write CSV and TSV share.
#ifndef MOCHI_DATA_CSV_H
#define MOCHI_DATA_CSV_H

#include "../../core/buffer.h"
#include "../reader.h"

typedef struct {
    mochi_slice text; // without its quotes, and without the spaces outside them
    mochi_int line;   // 0 for the first of its record
    bool is_quoted;
    bool is_raw; // it has doubled quotes or a carriage return, so its text comes from mochi_cell_text
} mochi_cell;

typedef enum {
    MOCHI_RECORD_DONE,
    MOCHI_RECORD_NEEDS_MORE,
    MOCHI_RECORD_UNCLOSED,    // the last cell's quote
    MOCHI_RECORD_AFTER_QUOTE, // text follows the last cell's closing quote
} mochi_record_status;

// Starts as {0}, and is used for one record after another.
typedef struct {
    mochi_cell *cells;
    size_t count, capacity;
    mochi_slice source; // with its line end
    mochi_int lines;    // that end in it
    char line_end;      // '\r' once one has ended with CR or CR LF
    char delimiter;     // '\n' where a whole line is one cell
    mochi_buffer plain; // for mochi_cell_text
} mochi_record;

// record.c

// The record that starts the text. `is_whole` says that no more text follows.
mochi_record_status mochi_record_scan(mochi_record *record, mochi_slice text, bool is_whole);
mochi_record_status mochi_record_scan_line(mochi_record *record, mochi_slice text, bool is_whole); // without any cells
mochi_slice mochi_cell_text(mochi_record *record, const mochi_cell *cell); // valid until the next call
size_t mochi_record_filled(const mochi_record *record);                    // the cells that have text
void mochi_record_free(mochi_record *record);

bool mochi_is_formula(mochi_slice text); // after any apostrophes
bool mochi_is_total_label(mochi_slice text);

bool mochi_is_note_label(mochi_slice text); // it starts as `Source:` does
bool mochi_is_comment(mochi_slice line);    // `# ` or `##` starts it, which seldom starts a cell

static inline bool mochi_starts_as_number(mochi_slice text) {
    mochi_slice_take(&text, "-");
    return text.size && mochi_byte_is_digit(*text.bytes);
}

// layout.c and first_row.c

// Sets the record's delimiter, and moves the source past whatever stands above the table.
bool mochi_csv_find_table(mochi_reader *reader, mochi_record *record, bool has_header, bool *has_comments);
// Whether the table that starts the text has no header, since its first row is like the others.
bool mochi_csv_starts_with_data(mochi_record *record, mochi_slice text, bool is_whole, mochi_buffer *scratch);

// infer.c

// A cell of a column without a type, which holds numbers or bools if all of its cells do.
bool mochi_csv_infer(mochi_reader *reader, mochi_column *column, mochi_slice text, bool is_text, mochi_value *result);
void mochi_csv_settle_column(mochi_reader *reader, mochi_column *column); // at the end, by the rest of the file
bool mochi_csv_may_infer(mochi_slice text, mochi_buffer *scratch);        // something other than text

#endif
