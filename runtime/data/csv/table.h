// One table while it is read: header.c names its columns, rows.c finds its rows, and read.c decodes them.
#ifndef MOCHI_DATA_CSV_TABLE_H
#define MOCHI_DATA_CSV_TABLE_H

#include "csv.h"

typedef bool mochi_nested_reader(mochi_reader *reader, const mochi_type *type, mochi_slice text, void *result);

typedef struct {
    mochi_str name;           // in the header; a hole without one
    bool is_unnamed;          // its name is made up, and a row of `any` has it only where it holds something
    const mochi_field *field; // that a record takes from it, or null
    mochi_column state;
} table_column;

// What the rows so far have been like. It starts afresh when the file is read again.
typedef struct {
    bool has_comments;     // above the header, and so perhaps among the rows
    bool follows_blank;    // the current record does
    bool has_short_row;    // one with fewer cells than the header
    bool starts_with_text; // some row's first cell is no number
    size_t first_width;
    mochi_int first_line;
    mochi_int totals_line; // of the latest row, if that looks like totals

    // Records that are footnotes if nothing else follows, and rows if something does.
    mochi_buffer held;
    mochi_int held_line;
    bool are_held_sure;
} table_history;

typedef struct {
    mochi_reader *reader;
    mochi_nested_reader *read_nested; // takes the cells whose type is not a scalar; without it, they are an error
    mochi_record record;
    mochi_buffer columns;    // of table_column
    size_t width;            // the columns that there are
    const mochi_type *shape; // the row type, or for `any` the type that stands in for it
    bool has_header;
    bool quotes_all; // so that quotes say nothing about a cell
    mochi_int line;  // of the current record
    table_history history;
} table_reader;

static inline table_column *table_column_at(const table_reader *table, size_t index) {
    return (table_column *)table->columns.bytes + index;
}

static inline void table_widen(table_reader *table, size_t width) {
    for (; table->width < width; table->width++)
        mochi_buffer_add(&table->columns, &(table_column){0}, sizeof(table_column));
}

// Without the apostrophe that `save` puts before what a spreadsheet would run.
static inline mochi_slice table_cell_text(table_reader *table, const mochi_cell *cell) {
    mochi_slice text = cell->is_raw ? mochi_cell_text(&table->record, cell) : cell->text;
    bool is_escaped =
        text.size && *text.bytes == '\'' && !table->reader->options.keeps_formulas && mochi_is_formula(text);
    return is_escaped ? (mochi_slice){text.bytes + 1, text.size - 1} : text;
}

// header.c
bool mochi_table_start(void *state);
void mochi_table_make_up_name(table_column *column, size_t index);

// rows.c
bool mochi_table_next_record(table_reader *table, bool *has_one); // that is not blank
mochi_step mochi_table_next(void *state);

// read.c
bool mochi_table_decode_row(table_reader *table, void *row);
bool mochi_table_decode_kept(void *table, mochi_slice source, mochi_position position, void *row);
void mochi_table_free(void *state);

#endif
