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

// csv_record.c

// The record that starts the text. `is_whole` says that no more text follows.
mochi_record_status mochi_record_scan(mochi_record *record, mochi_slice text, bool is_whole);
mochi_slice mochi_cell_text(mochi_record *record, const mochi_cell *cell); // valid until the next call
size_t mochi_record_filled(const mochi_record *record);                    // the cells that have text
void mochi_record_free(mochi_record *record);

bool mochi_is_formula(mochi_slice text); // after any apostrophes
bool mochi_is_total_label(mochi_slice text);

// csv_layout.c

// Sets the record's delimiter, and moves the source past whatever stands above the table.
bool mochi_csv_find_table(mochi_reader *reader, mochi_record *record, bool has_header);

// csv_read.c and csv_infer.c

typedef bool mochi_nested_reader(mochi_reader *reader, const mochi_type *type, mochi_slice text, void *result);
// `read_nested` takes the cells whose type is not a scalar; without it, they are an error.
bool mochi_csv_read(mochi_reader *reader, mochi_nested_reader *read_nested);

// A cell of a column without a type, which holds numbers or bools if all of its cells do.
bool mochi_csv_infer(mochi_reader *reader, mochi_column *column, mochi_slice text, bool is_text, mochi_value *result);
bool mochi_csv_may_infer(mochi_slice text, mochi_buffer *scratch); // something other than text

#endif
