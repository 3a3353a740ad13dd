// Finds the rows of a table among its records, which may also be blank, totals, comments or footnotes.
#include "table.h"

bool mochi_table_next_record(table_reader *table, bool *has_one) {
    table->history.follows_blank = false;
    mochi_reader *reader = table->reader;
    mochi_source *source = &reader->source;
    mochi_record *record = &table->record;
    while (source->unread.size || !source->has_ended) {
        bool is_comment = table->history.has_comments && mochi_is_comment(source->unread);
        mochi_record_status status = is_comment ? mochi_record_scan_line(record, source->unread, source->has_ended)
                                                : mochi_record_scan(record, source->unread, source->has_ended);
        if (status == MOCHI_RECORD_NEEDS_MORE) {
            if (!mochi_source_read_more(reader)) return false;
            continue;
        }
        reader->position.line = table->line = source->position.line;
        if (status != MOCHI_RECORD_DONE) {
            reader->position.line += record->cells[record->count - 1].line;
            return mochi_reader_fail(reader, "cell %zu %s; a quote inside quotes is written twice", record->count,
                                     status == MOCHI_RECORD_UNCLOSED ? "opens a quote that is never closed"
                                                                     : "has text after its closing quote");
        }
        source->unread = mochi_slice_between(mochi_slice_end(record->source), mochi_slice_end(source->unread));
        source->position.line += record->lines;
        if (is_comment) continue;
        *has_one = true;
        for (size_t i = 0; i < record->count; i++)
            if (record->cells[i].text.size || (record->cells[i].is_quoted && !table->quotes_all)) return true;
        table->history.follows_blank = true;
    }
    *has_one = false;
    return true;
}

// A row whose first text is `Total`, and that has a number.
static bool table_is_at_totals(const table_reader *table) {
    const mochi_cell *cell = table->record.cells, *end = cell + table->record.count;
    while (cell < end && !cell->text.size) cell++;
    if (cell == end || !mochi_is_total_label(cell->text) || (cell->is_quoted && !table->quotes_all)) return false;
    while (++cell < end)
        if (mochi_looks_numeric(cell->text, &table->reader->scratch)) return true;
    return false;
}

static bool table_fail_on_width(table_reader *table, size_t count, mochi_int line) {
    table->reader->position.line = line;
    return mochi_reader_fail(table->reader,
                             "the row has %zu cells, but the table has %zu column%s; put quotes around text that holds "
                             "the delimiter, or load with `delimiter` or `skip`",
                             count, table->width, table->width == 1 ? "" : "s");
}

// Some programs end every row with a delimiter. In one row alone, an empty cell too many means that values have moved.
static bool table_check_width(table_reader *table) {
    const mochi_record *record = &table->record;
    table_history *history = &table->history;
    if (table->shape->kind == MOCHI_LIST || (!table->width && !table->has_header)) table_widen(table, record->count);
    if (!history->first_line) history->first_line = table->line, history->first_width = record->count;
    history->has_short_row |= record->count < table->width;
    if (record->count <= table->width && history->first_width <= table->width) return true;
    for (size_t i = table->width; i < record->count; i++)
        if (record->cells[i].text.size) return table_fail_on_width(table, record->count, table->line);
    if (record->count < history->first_width)
        return table_fail_on_width(table, history->first_width, history->first_line);
    return record->count == history->first_width || table_fail_on_width(table, record->count, table->line);
}

static const char table_totals_advice[] = "; load with {totals: \"skip\"} to leave out a row of totals, or \"keep\"";

static bool table_add_row(table_reader *table) {
    mochi_reader *reader = table->reader;
    table_history *history = &table->history;
    bool is_totals = reader->options.totals != MOCHI_ROWS_KEEP && table_is_at_totals(table);
    if (is_totals && reader->options.totals == MOCHI_ROWS_SKIP) return true;
    history->totals_line = is_totals && reader->row_count > 1 ? table->line : 0;
    history->starts_with_text |= !mochi_starts_as_number(table->record.cells[0].text);
    if (!table_check_width(table) || !mochi_table_decode_row(table, mochi_row_begin(reader))) {
        if (is_totals) mochi_buffer_add_text(&reader->problem, table_totals_advice);
        return false;
    }
    mochi_row_end(reader, table->record.source, (mochi_position){table->line, 0});
    return true;
}

typedef enum { TABLE_ROW, TABLE_DOUBTFUL_NOTE, TABLE_NOTE } table_record_kind;

static size_t table_count_spaces(mochi_slice text) {
    size_t count = 0;
    for (size_t i = 0; i < text.size; i++) count += text.bytes[i] == ' ';
    return count;
}

// `save` writes every cell of every row and no blank line, so nothing that it wrote is taken for a sure note.
static table_record_kind table_classify(table_reader *table) {
    const mochi_record *record = &table->record;
    const table_history *history = &table->history;
    const mochi_cell *first = record->cells;
    bool is_set_apart = history->follows_blank || history->held.size, is_short = record->count < table->width;
    bool is_sparse = record->count == 1 || !record->cells[1].text.size;
    if (!(is_sparse || is_short || is_set_apart || mochi_is_note_label(first->text)) || table->width < 2 ||
        !table->reader->row_count || !table->has_header || table->reader->options.notes == MOCHI_ROWS_KEEP)
        return TABLE_ROW;
    bool is_alone = first->text.size && mochi_record_filled(record) == 1;
    bool is_labelled =
        mochi_is_note_label(first->text) && (!first->is_quoted || table->quotes_all || is_set_apart || is_short);
    bool is_marked = first->text.size && (*first->text.bytes == '*' || *first->text.bytes == '#');
    bool is_sentence = table_count_spaces(first->text) >= 2,
         is_out_of_place = !history->starts_with_text && table_count_spaces(first->text);
    bool is_cut = is_short && !history->has_short_row;
    bool is_prose = record->count > 1 && record->cells[1].text.size && record->cells[1].text.bytes[-1] == ' ';
    if (is_labelled && is_prose) return TABLE_NOTE;
    if (is_labelled)
        return is_set_apart || is_cut ? TABLE_NOTE : is_alone || is_out_of_place ? TABLE_DOUBTFUL_NOTE : TABLE_ROW;
    bool is_end_mark =
        !history->starts_with_text && !mochi_starts_as_number(first->text) && !mochi_means_missing(first->text);
    if (is_alone && is_cut && (is_end_mark || mochi_slice_is(first->text, "```"))) return TABLE_NOTE;
    if (!is_alone && !(is_cut && (is_marked || is_out_of_place))) return TABLE_ROW;
    if (is_set_apart && (is_marked || is_sentence || is_out_of_place)) return TABLE_NOTE;
    if (is_cut && (is_marked || is_out_of_place)) return TABLE_NOTE;
    return (is_cut && is_sentence) || (is_sentence && is_out_of_place) || history->held.size ? TABLE_DOUBTFUL_NOTE
                                                                                             : TABLE_ROW;
}

// Each record follows its line and its size.
static void table_hold(table_reader *table, table_record_kind kind) {
    table_history *history = &table->history;
    if (!history->held.size) history->are_held_sure = true;
    if (kind == TABLE_DOUBTFUL_NOTE && history->are_held_sure)
        history->held_line = table->line, history->are_held_sure = false;
    mochi_buffer_add(&history->held, (mochi_int[]){table->line, (mochi_int)table->record.source.size},
                     2 * sizeof(mochi_int));
    mochi_buffer_add(&history->held, table->record.source.bytes, table->record.source.size);
}

static bool table_add_held_rows(table_reader *table) {
    table_hold(table, TABLE_NOTE);
    mochi_buffer *held = &table->history.held;
    mochi_int place[2];
    for (size_t at = 0; at < held->size; at += sizeof place + place[1]) {
        memcpy(place, held->bytes + at, sizeof place);
        table->reader->position.line = table->line = place[0];
        mochi_record_scan(&table->record, (mochi_slice){held->bytes + at + sizeof place, place[1]}, true);
        if (!table_add_row(table)) return false;
    }
    held->size = 0;
    return true;
}

static bool table_end(table_reader *table) {
    mochi_reader *reader = table->reader;
    const table_history *history = &table->history;
    reader->position.line = history->totals_line;
    if (history->totals_line)
        return mochi_reader_fail(reader, "the last row is labelled as a total%s", table_totals_advice);
    reader->position.line = history->held_line;
    if (history->held.size && !history->are_held_sure && reader->options.notes != MOCHI_ROWS_SKIP)
        return mochi_reader_fail(reader,
                                 "this may be a footnote or a row; load with {notes: \"skip\"} or {notes: \"keep\"}");
    for (size_t i = 0; i < table->width; i++) mochi_csv_settle_column(reader, &table_column_at(table, i)->state);
    return true;
}

mochi_step mochi_table_next(void *state) {
    table_reader *table = state;
    for (bool has_one;;) {
        if (!mochi_table_next_record(table, &has_one)) return MOCHI_STEP_FAILED;
        if (!has_one) return table_end(table) ? MOCHI_STEP_END : MOCHI_STEP_FAILED;
        table_record_kind kind = table_classify(table);
        if (kind == TABLE_ROW)
            return (table->history.held.size ? table_add_held_rows(table) : table_add_row(table)) ? MOCHI_STEP_ROW
                                                                                                  : MOCHI_STEP_FAILED;
        table_hold(table, kind);
    }
}
