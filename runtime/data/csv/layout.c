// Finds a table's delimiter and its first row, by trying each delimiter on the first lines of the file.
#include "../encode.h"
#include "csv.h"
#include "mochi/limits.h"

enum { LAYOUT_LONG_LINE = 4096 };

typedef struct {
    const char *start;
    size_t width, filled;
    uint64_t numeric;              // a bit for each of the first cells that starts as a number does
    bool follows_blank, is_padded; // the second: a space follows a delimiter
    uint32_t fields_named;         // of the row type
} layout_row;

typedef struct {
    char delimiter;
    layout_row rows[MOCHI_LIMIT_CSV_SAMPLE_ROWS]; // without the blank ones
    int count;
    int first;         // the header, or without one the first row
    size_t width;      // the most common
    int rows_of_width; // 0 where that is 1
} layout_sample;

static layout_row layout_describe(const mochi_record *record) {
    layout_row row = {record->source.bytes, record->count, .filled = mochi_record_filled(record)};
    for (size_t i = 0; i < record->count && i < 64; i++) {
        const mochi_cell *cell = &record->cells[i];
        if (mochi_starts_as_number(cell->text)) row.numeric |= (uint64_t)1 << i;
        row.is_padded |= i && cell->text.size && cell->text.bytes[-1] == ' ';
    }
    return row;
}

static uint32_t layout_count_named(const mochi_type *type, const mochi_record *record) {
    uint32_t named = 0;
    for (uint32_t i = 0; i < type->count; i++) {
        mochi_slice name = mochi_slice_of_text(type->fields[i].name);
        size_t cell = 0;
        while (cell < record->count && !mochi_names_match(record->cells[cell].text, name)) cell++;
        named += cell < record->count;
    }
    return named;
}

static void layout_skip_line(mochi_slice *text) {
    const char *at = text->bytes, *end = mochi_slice_end(*text);
    while (at < end && *at != '\n' && *at != '\r') at++;
    *text = mochi_slice_between(at, end);
    mochi_slice_take(text, "\r");
    mochi_slice_take(text, "\n");
}

// A line that the delimiter cannot split, such as a title with quotes in it, counts as one cell.
static void layout_take_sample(const mochi_reader *reader, mochi_record *record, bool has_header,
                               layout_sample *sample) {
    const mochi_type *type = reader->row_type;
    mochi_slice text = reader->source.unread;
    record->delimiter = sample->delimiter;
    bool follows_blank = false, seeks_fields = has_header && mochi_is_record_type(type);
    while (text.size && sample->count < MOCHI_LIMIT_CSV_SAMPLE_ROWS) {
        mochi_record_status status = mochi_record_scan(record, text, reader->source.has_ended);
        if (status == MOCHI_RECORD_NEEDS_MORE) break;
        layout_row row = {text.bytes, .width = 1, .filled = 1};
        if (status == MOCHI_RECORD_DONE) {
            row = layout_describe(record);
            if (seeks_fields) row.fields_named = layout_count_named(type, record);
            text = mochi_slice_between(mochi_slice_end(record->source), mochi_slice_end(text));
        } else {
            layout_skip_line(&text);
        }
        row.follows_blank = follows_blank;
        follows_blank = !row.filled;
        if (row.filled) sample->rows[sample->count++] = row;
        if (seeks_fields && row.fields_named == type->count && type->count > 1) seeks_fields = false;
    }
}

static void layout_find_width(layout_sample *sample) {
    for (int i = 0; i < sample->count; i++) {
        int alike = 0;
        for (int j = 0; j < sample->count; j++) alike += sample->rows[j].width == sample->rows[i].width;
        if (sample->rows[i].width == 1 || alike <= sample->rows_of_width) continue;
        sample->rows_of_width = alike;
        sample->width = sample->rows[i].width;
    }
}

// The first row that names the most fields, unless it is a narrow note such as `id,17` above one that names as many.
static int layout_header_by_names(const layout_sample *sample) {
    int best = 0;
    for (int i = 1; i < sample->count; i++) {
        const layout_row *row = &sample->rows[i], *leader = &sample->rows[best];
        bool is_wider = leader->numeric && leader->width < sample->width && row->width == sample->width;
        if (row->fields_named > leader->fields_named || (row->fields_named == leader->fields_named && is_wider))
            best = i;
    }
    return best;
}

// The first of the fullest rows. What stands above it is a title only when something more says so: a blank line, or
// numbers under a row without any.
static int layout_header_by_shape(const layout_sample *sample) {
    int fullest = 0;
    for (int i = 1; i < sample->count; i++)
        if (sample->rows[i].filled > sample->rows[fullest].filled && sample->rows[i].width == sample->width)
            fullest = i;
    if (!fullest) return 0;
    const layout_row *row = &sample->rows[fullest];
    if (row->follows_blank && (sample->rows[0].filled == 1 || sample->rows[0].width < row->width)) return fullest;
    bool has_numbers_below = fullest + 1 < sample->count && row[1].numeric;
    bool is_sparse_above = row[-1].width < row->width ? row[-1].filled <= 2 : 2 * row[-1].filled <= row->filled + 1;
    bool is_only_corner_empty = fullest == 1 && row[-1].width == row->width && row[-1].filled + 1 == row->filled;
    return !row->numeric && has_numbers_below && is_sparse_above && !is_only_corner_empty ? fullest : 0;
}

// `# of items` may start a header. It is a comment when another header follows, or when it is not laid out as a row.
static bool layout_starts_with_comment(const layout_sample *sample, bool follows_comments) {
    const layout_row *row = &sample->rows[sample->first], *end = sample->rows + sample->count;
    if (row + 1 >= end || *row->start != '#') return false;
    uint64_t numeric_below = row + 2 < end ? UINT64_MAX : 0;
    for (const layout_row *below = row + 2; below < end; below++)
        if (*below->start != '#' && below->filled == below->width) numeric_below &= below->numeric;
    bool is_next_plain = !row[1].numeric && *row[1].start != '#';
    return (is_next_plain &&
            (follows_comments || (numeric_below && numeric_below != UINT64_MAX && row[1].filled == row[1].width))) ||
           (row->width != row[1].width && row->width != sample->width) ||
           (row->is_padded && !row[1].is_padded && !row[1].numeric);
}

// A file that is named .tsv has another delimiter only if no tab shows, and the other splits every row alike.
static bool layout_may_replace_tabs(const layout_sample *sample, const layout_sample *best) {
    return best->delimiter != '\t' || sample->rows[sample->first].fields_named ||
           (!best->rows_of_width && sample->rows_of_width == sample->count - sample->first);
}

static bool layout_is_better(const layout_sample *sample, const layout_sample *best) {
    const layout_row *first = &sample->rows[sample->first], *best_first = &best->rows[best->first];
    if (first->fields_named != best_first->fields_named) return first->fields_named > best_first->fields_named;
    if ((first->width > 1) != (best_first->width > 1)) return first->width > 1;
    if (first->width == 1) return false;
    if (sample->rows_of_width != best->rows_of_width) return sample->rows_of_width > best->rows_of_width;
    // In `1,5;2,5` the commas are part of the values.
    return best->delimiter == ',' && (best_first->numeric || sample->width > best->width);
}

static void layout_move_to(mochi_source *source, const char *start) {
    source->position.line += mochi_count_line_ends(mochi_slice_between(source->unread.bytes, start));
    source->unread = mochi_slice_between(start, mochi_slice_end(source->unread));
}

static bool layout_read_sample(mochi_reader *reader) {
    while (!reader->source.has_ended && mochi_count_line_ends(reader->source.unread) <= 2 * MOCHI_LIMIT_CSV_SAMPLE_ROWS)
        if (!mochi_source_read_more(reader)) return false;
    return true;
}

static bool layout_skip_lines(mochi_reader *reader) {
    mochi_source *source = &reader->source;
    for (mochi_int left = reader->options.skip; left;) {
        if (!layout_read_sample(reader)) return false;
        if (!source->unread.size) break;
        for (int i = 0; i < MOCHI_LIMIT_CSV_SAMPLE_ROWS && left; i++, left--, source->position.line++)
            layout_skip_line(&source->unread);
    }
    return layout_read_sample(reader);
}

// Excel's `sep=;` on a line of its own gives the delimiter; 0 without one.
static char layout_take_declaration(mochi_source *source) {
    mochi_slice rest = source->unread;
    bool is_quoted = mochi_slice_take(&rest, "\"");
    if ((!mochi_slice_take(&rest, "sep=") && !mochi_slice_take(&rest, "SEP=")) || !rest.size) return 0;
    int delimiter = mochi_option_choice(MOCHI_OPTION_DELIMITER, rest.bytes, 1);
    rest = (mochi_slice){rest.bytes + 1, rest.size - 1};
    if (delimiter < 0 || (is_quoted && !mochi_slice_take(&rest, "\""))) return 0;
    while (mochi_slice_take(&rest, (char[]){(char)delimiter, 0})) continue;
    if (rest.size && rest.bytes[0] != '\n' && rest.bytes[0] != '\r') return 0;
    layout_skip_line(&rest);
    layout_move_to(source, rest.bytes);
    return (char)delimiter;
}

// Leaves the last of them, which may be the header.
static bool layout_skip_comments(mochi_reader *reader, bool *has_skipped) {
    for (;; *has_skipped = true) {
        mochi_slice next = reader->source.unread;
        layout_skip_line(&next);
        if (!mochi_is_comment(reader->source.unread) || !next.size || !mochi_is_comment(next)) return true;
        layout_move_to(&reader->source, next.bytes);
        if (next.size < LAYOUT_LONG_LINE && !layout_read_sample(reader)) return false;
    }
}

// Columns that fill no field show the file's decimal mark too.
static void layout_note_decimal_marks(mochi_reader *reader, mochi_record *record, const layout_sample *sample) {
    for (int i = sample->first + 1; i < sample->count; i++) {
        mochi_slice text = mochi_slice_between(sample->rows[i].start, mochi_slice_end(reader->source.unread));
        if (mochi_record_scan(record, text, true) != MOCHI_RECORD_DONE) continue;
        for (size_t cell = 0; cell < record->count; cell++)
            reader->decimals_seen |= (unsigned)mochi_proved_decimal_mark(record->cells[cell].text, &reader->scratch);
    }
}

static bool layout_check_header(mochi_reader *reader, mochi_record *record) {
    const mochi_source *source = &reader->source;
    if (reader->options.is_header_set ||
        !mochi_csv_starts_with_data(record, source->unread, source->has_ended, &reader->scratch))
        return true;
    reader->position.line = source->position.line;
    return mochi_reader_fail(reader, "the first row holds values like those below it, so it may not be a header; load "
                                     "with {header: false} or {header: true}");
}

bool mochi_csv_find_table(mochi_reader *reader, mochi_record *record, bool has_header, bool *has_comments) {
    bool seeks_header = has_header && !reader->options.is_skip_set;
    if (!layout_skip_lines(reader) || (seeks_header && !layout_skip_comments(reader, has_comments)) ||
        !layout_read_sample(reader))
        return false;
    char declared = layout_take_declaration(&reader->source);
    char given[] = {reader->options.delimiter ? reader->options.delimiter : declared, 0};
    bool is_tsv = reader->options.format == MOCHI_FORMAT_TSV,
         has_names = has_header && mochi_is_record_type(reader->row_type);
    const char *candidates = *given ? given : is_tsv ? (has_header ? "\t,;|" : "\t") : ",;\t|";
    layout_sample best = {0};
    for (; *candidates; candidates++) {
        layout_sample sample = {.delimiter = *candidates};
        layout_take_sample(reader, record, has_header, &sample);
        layout_find_width(&sample);
        if (seeks_header) sample.first = has_names ? layout_header_by_names(&sample) : layout_header_by_shape(&sample);
        while (seeks_header && !has_names && layout_starts_with_comment(&sample, *has_comments)) sample.first++;
        if (!best.delimiter ||
            (layout_is_better(&sample, &best) && (!is_tsv || layout_may_replace_tabs(&sample, &best))))
            best = sample;
    }
    *has_comments |= best.first && mochi_is_comment(reader->source.unread);
    if (best.first) layout_move_to(&reader->source, best.rows[best.first].start);
    bool is_one_column = has_names ? best.rows[best.first].width == 1
                                   : mochi_is_scalar_type(reader->row_type) && reader->row_type->kind != MOCHI_ANY;
    record->delimiter = is_one_column && !*given ? '\n' : best.delimiter;
    reader->has_semicolons = record->delimiter == ';';
    layout_note_decimal_marks(reader, record, &best);
    bool ok = !has_header || has_names || layout_check_header(reader, record);
    record->line_end = 0;
    return ok;
}
