// data/ turns files into typed values and back, guided by descriptors, with a folder for each format.
//
// Loading is a pipeline, which load.c drives, or stream.c for a loop that takes the rows one at a time. source.c reads
// the file in pieces and makes them valid UTF-8. The format takes a row at a time from that text: CSV as cells, JSON
// and YAML as a tree of nodes (node.h) for decode.c. scalar.c reads each leaf as the type that is wanted. A row whose
// reading depends on later ones, as `1,234` does, is kept and decoded again at the end. Saving goes the other way:
// encode.h walks the value, the format writes text, and save.c stores it.
//
// This header has the state of one `load` or `parse_json`, and what the readers of every format share.
//
// A function that gives a bool is false on failure, with the reader's `problem` filled in. Results start as holes,
// and one that is left half built is released with the rows.
#ifndef MOCHI_DATA_READER_H
#define MOCHI_DATA_READER_H

#include "../any/view.h"
#include "../core/buffer.h"
#include "mochi/data.h"
#include "options.h"
#include "source.h"

// Which of two readings of numbers, or of dates, a column's values have shown so far.
typedef struct {
    int reading; // a mochi_decimal_mark, MOCHI_DATES_DMY or MOCHI_DATES_MDY; 0 while nothing has settled it
    mochi_int line;
} mochi_convention;

// A column of a table, or all the values of one field in a tree. It starts as {0}.
typedef struct {
    mochi_convention decimal, dates;
    unsigned kinds_seen;     // in a column without a type
    unsigned doubtful_marks; // of its numbers that had two readings, as mochi_decimal_mark bits
    const char *unit;        // a currency or "%" that its numbers have, "" if they have none, and null before the first
} mochi_column;

// The way from a row to the value that is being read, for messages.
typedef struct mochi_path {
    const struct mochi_path *parent;
    mochi_slice name; // without bytes for an element of a list
    mochi_int index;
} mochi_path;

typedef enum { MOCHI_STEP_FAILED, MOCHI_STEP_ROW, MOCHI_STEP_END } mochi_step;

// How one format is read. Its state starts as zero bytes, apart from a first member that points to the reader.
typedef struct {
    size_t state_size;
    bool (*start)(void *state); // moves to the first row; it runs again after the source is rewound
    mochi_step (*next)(void *state);
    // Reads a kept row again. Null for a format whose first `next` gives all of its rows, settled.
    bool (*decode_kept)(void *state, mochi_slice source, mochi_position position, void *row);
    void (*free)(void *state);
} mochi_format;

struct mochi_reader {
    const mochi_format *format; // null for `parse_json`
    void *state;
    mochi_buffer name;
    const char *origin;
    mochi_options options;
    mochi_source source;

    const mochi_type *row_type;
    mochi_list *rows;
    mochi_int row_index; // in `rows`, which a stream empties now and then
    mochi_int row_count; // in the file so far
    // The first row of JSON or YAML of which no key fills a field, and whether any other has filled one.
    mochi_position strange_row;
    bool has_filled_field;
    bool is_document; // the file is one value, and not a list of rows

    mochi_position position;
    const mochi_path *path;
    const mochi_field *field; // the innermost one, in a tree
    bool is_table;
    mochi_buffer problem;
    int error_code;

    bool has_semicolons;    // which suggest decimal commas
    unsigned decimals_seen; // in all columns, as mochi_decimal_mark bits
    mochi_buffer columns;   // of a tree
    mochi_buffer scratch;

    // A later row may settle how an earlier one reads. Such a row's source is kept, to be read again at the end.
    bool is_row_open, is_settling;
    mochi_int stale_rows; // the kept rows before this index have to be
    mochi_buffer kept;
};

// reader.c

void mochi_reader_free(mochi_reader *reader);

// A row is decoded between these two. `source` is what `decode` needs to read it again.
void *mochi_row_begin(mochi_reader *reader);
void mochi_row_end(mochi_reader *reader, mochi_slice source, mochi_position position);
bool mochi_rows_settle(mochi_reader *reader, void *context,
                       bool (*decode)(void *context, mochi_slice source, mochi_position position, void *row));
void mochi_rows_go_stale(mochi_reader *reader); // the current row and the kept ones

// load.c. These raise their errors, and the reader must be freed whatever happens.

bool mochi_load_open(mochi_reader *reader, const mochi_type *row, mochi_str path, mochi_view options,
                     const mochi_data_kit *kit, mochi_site site);
bool mochi_load_rest(mochi_reader *reader, mochi_site site);
bool mochi_load_raise(mochi_reader *reader, mochi_site site); // its problem
mochi_step mochi_load_step(mochi_reader *reader);             // raises nothing

// problem.c

mochi_buffer *mochi_reader_problem(mochi_reader *reader); // starts the message with the position and the path
MOCHI_COLD bool mochi_reader_fail(mochi_reader *reader, const char *format, ...) MOCHI_FORMATS(2, 3);
MOCHI_COLD bool mochi_reader_fail_on(mochi_reader *reader, mochi_slice text, const char *complaint);
MOCHI_COLD bool mochi_reader_fail_to_read(mochi_reader *reader); // by errno
MOCHI_COLD bool mochi_reader_fail_on_depth(mochi_reader *reader);
MOCHI_COLD mochi_buffer *mochi_reader_expected(mochi_reader *reader, const mochi_type *type); // ends with "found "
MOCHI_COLD bool mochi_reader_mismatch(mochi_reader *reader, const mochi_type *type, mochi_slice found);

// convention.c

typedef struct {
    const char *options[2];  // that ask for each reading
    const char *meanings[2]; // of each, such as "a decimal point"
} mochi_dilemma;

enum { MOCHI_EITHER_READING = 3 };

// Picks reading 1 or 2 of a text, or gives 0 on failure. `possible` has a bit for each that makes sense of it.
// `given` is the option's, and `presumed` the one to take when nothing has settled the column; either may be 0.
int mochi_choose_reading(mochi_reader *reader, mochi_convention *convention, const mochi_dilemma *dilemma,
                         mochi_slice text, int possible, int given, int presumed);

// scalar.c, number.c and date.c: values as people and spreadsheets spell them.

bool mochi_is_scalar_type(const mochi_type *type);
bool mochi_may_be_absent(const mochi_type *type);
bool mochi_means_missing(mochi_slice text);
const mochi_variant *mochi_variant_named(const mochi_type *type, mochi_slice name); // or null
bool mochi_read_scalar(mochi_reader *reader, mochi_column *column, const mochi_type *type, mochi_slice text,
                       void *result);
bool mochi_read_number(mochi_reader *reader, mochi_column *column, const mochi_type *type, mochi_slice text,
                       void *result);
bool mochi_read_literal(mochi_reader *reader, const mochi_type *type, mochi_slice text, void *result); // as in JSON
bool mochi_read_time(mochi_reader *reader, mochi_column *column, mochi_slice text, mochi_time *result);
bool mochi_read_duration(mochi_reader *reader, mochi_slice text, mochi_dur *result);

// The reading that the rest of the file suggests for numbers with two, or 0.
int mochi_file_decimal_mark(const mochi_reader *reader);
int mochi_proved_decimal_mark(mochi_slice text, mochi_buffer *scratch); // by this text alone, or 0

// Takes a currency or a percent sign off a number, which may move to `storage`. It gives that unit, or "".
const char *mochi_take_unit(mochi_slice *text, mochi_buffer *storage);

// Whether a cell without a type is a number, and not a code such as 007 or +4420.
bool mochi_looks_numeric(mochi_slice text, mochi_buffer *scratch);
// Rewrites a number as JSON would have it, in the reader's scratch.
bool mochi_respell_number(mochi_reader *reader, mochi_column *column, const mochi_type *type, mochi_slice *text);

// decode.c

bool mochi_decode(mochi_reader *reader, const mochi_type *type, const mochi_node *node, void *result);

#endif
