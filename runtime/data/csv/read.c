// Decodes the records of a table straight into rows: records, maps, lists of cells, or single values.
#include "../../any/view.h"
#include "../../collections/lists.h"
#include "../../collections/maps.h"
#include "../../core/buffer.h"
#include "../../core/values.h"
#include "../../text/strings.h"
#include "../encode.h"
#include "csv.h"
#include "mochi/data.h"
#include "mochi/limits.h"

typedef struct {
    mochi_str name;           // in the header; a hole without one
    bool is_unnamed;          // its name is made up, and a row of `any` has it only where it holds something
    const mochi_field *field; // that a record takes from it, or null
    mochi_column state;
} table_column;

typedef struct {
    mochi_reader *reader;
    mochi_nested_reader *read_nested;
    mochi_record record;
    mochi_buffer columns;    // of table_column
    size_t width;            // the columns that there are
    const mochi_type *shape; // the row type, or for `any` the type that stands in for it
    bool has_header;
    bool quotes_all; // so that quotes say nothing about a cell
    mochi_int header_line;
    mochi_int line;        // of the current record
    mochi_int totals_line; // of the latest row, if that looks like totals
} table_reader;

static table_column *table_column_at(const table_reader *table, size_t index) {
    return (table_column *)table->columns.bytes + index;
}

static void table_widen(table_reader *table, size_t width) {
    for (; table->width < width; table->width++)
        mochi_buffer_add(&table->columns, &(table_column){0}, sizeof(table_column));
}

// Without the apostrophe that `save` puts before what a spreadsheet would run.
static mochi_slice table_cell_text(table_reader *table, const mochi_cell *cell) {
    mochi_slice text = cell->is_raw ? mochi_cell_text(&table->record, cell) : cell->text;
    bool is_escaped =
        text.size && *text.bytes == '\'' && !table->reader->options.keeps_formulas && mochi_is_formula(text);
    return is_escaped ? (mochi_slice){text.bytes + 1, text.size - 1} : text;
}

// The next record that is not blank. `has_one` is false at the end of the file.
static bool table_next_record(table_reader *table, bool *has_one) {
    mochi_reader *reader = table->reader;
    mochi_source *source = &reader->source;
    mochi_record *record = &table->record;
    while (source->unread.size || !source->has_ended) {
        mochi_record_status status = mochi_record_scan(record, source->unread, source->has_ended);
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
        *has_one = true;
        for (size_t i = 0; i < record->count; i++)
            if (record->cells[i].text.size || (record->cells[i].is_quoted && !table->quotes_all)) return true;
    }
    *has_one = false;
    return true;
}

static bool table_fail_on_absence(table_reader *table, const mochi_field *field) {
    mochi_buffer *message = mochi_reader_problem(table->reader);
    mochi_buffer_add_format(message, "there is no column \"%s\" among ", field->name);
    for (size_t i = 0; i < table->width && i < MOCHI_LIMIT_SHOWN_COLUMNS; i++) {
        if (i) mochi_buffer_add_text(message, ", ");
        mochi_slice_quote(message, mochi_slice_of_str(&table_column_at(table, i)->name));
    }
    if (table->width > MOCHI_LIMIT_SHOWN_COLUMNS) mochi_buffer_add_text(message, ", ...");
    mochi_buffer_add_text(message, "; if that is not the header, load with `header: false`, `skip` or `delimiter`");
    return false;
}

static bool table_has_field(const table_reader *table, const mochi_field *field) {
    for (size_t i = 0; i < table->width; i++)
        if (table_column_at(table, i)->field == field) return true;
    return false;
}

static bool table_bind_field(table_reader *table, const mochi_field *field, bool (*match)(mochi_slice, mochi_slice)) {
    bool is_bound = false;
    for (size_t i = 0; i < table->width; i++) {
        table_column *column = table_column_at(table, i);
        mochi_slice name = mochi_slice_of_str(&column->name);
        if (column->field || column->is_unnamed || !match(name, mochi_slice_of_text(field->name))) continue;
        if (is_bound) return mochi_reader_fail(table->reader, "two columns are named \"%s\"", field->name);
        column->field = field;
        is_bound = true;
    }
    return true;
}

// Exact names come first, so that `x` and `X` can both be fields.
static bool table_bind_fields(table_reader *table) {
    const mochi_field *fields = table->shape->fields, *end = fields + table->shape->count;
    for (const mochi_field *field = fields; field < end; field++)
        if (!table_bind_field(table, field, mochi_slice_equal)) return false;
    bool has_any = false;
    for (const mochi_field *field = fields; field < end; field++) {
        if (!table_has_field(table, field) && !table_bind_field(table, field, mochi_names_match)) return false;
        if (table_has_field(table, field))
            has_any = true;
        else if (!mochi_may_be_absent(field->type))
            return table_fail_on_absence(table, field);
    }
    return has_any || fields == end || table_fail_on_absence(table, fields);
}

static void table_make_up_name(table_column *column, size_t index) {
    mochi_buffer name = {0};
    mochi_buffer_add_format(&name, "column%zu", index + 1);
    column->name = mochi_buffer_into_str(&name);
}

static bool table_read_header(table_reader *table) {
    mochi_record *record = &table->record;
    table_widen(table, record->count);
    table->quotes_all = true;
    for (size_t i = 0; i < record->count; i++) {
        table_column *column = table_column_at(table, i);
        mochi_slice name = table_cell_text(table, &record->cells[i]);
        if (name.size && !record->cells[i].is_quoted) table->quotes_all = false;
        column->is_unnamed = !name.size && !record->cells[i].is_quoted;
        if (column->is_unnamed)
            table_make_up_name(column, i);
        else
            column->name = mochi_str_from_utf8(name.bytes, name.size);
    }
    return !mochi_is_record_type(table->shape) || table_bind_fields(table);
}

static void table_bind_by_position(table_reader *table) {
    table_widen(table, table->shape->count);
    for (size_t i = 0; i < table->width; i++) {
        table_column *column = table_column_at(table, i);
        column->field = &table->shape->fields[i];
        column->name = mochi_str_from_text(column->field->name);
    }
}

static bool table_decode_cell(table_reader *table, size_t index, const mochi_type *type, void *result) {
    mochi_reader *reader = table->reader;
    mochi_column *state = &table_column_at(table, index)->state;
    if (index >= table->record.count) {
        if (mochi_may_be_absent(type)) mochi_zero_value(type, result);
        return mochi_may_be_absent(type) || mochi_reader_fail(reader, "the row ends before it, with %zu of %zu cells",
                                                              table->record.count, table->width);
    }
    const mochi_cell *cell = &table->record.cells[index];
    mochi_slice text = table_cell_text(table, cell);
    reader->position.line = table->line + cell->line;
    bool is_literal = cell->is_quoted && !table->quotes_all;
    if (type->kind == MOCHI_ANY)
        return mochi_csv_infer(reader, state, text, is_literal && !mochi_slice_has(text, table->record.delimiter),
                               result);
    if (type->kind == MOCHI_OPTIONAL && !text.size && !is_literal) {
        mochi_zero_value(type, result);
        return true;
    }
    if (type->kind < MOCHI_ANY || mochi_is_scalar_type(type) || !table->read_nested)
        return mochi_read_scalar(reader, state, type, text, result);
    return table->read_nested(reader, type, text, result);
}

static bool table_read_cell(table_reader *table, size_t index, const mochi_type *type, void *result) {
    const mochi_str *name = &table_column_at(table, index)->name;
    mochi_path path = {.name = *name ? mochi_slice_of_str(name) : (mochi_slice){0}, .index = (mochi_int)index};
    table->reader->path = &path;
    bool ok = table_decode_cell(table, index, type, result);
    table->reader->path = NULL;
    return ok;
}

static bool table_read_fields(table_reader *table, char *row) {
    for (size_t i = 0; i < table->width; i++) {
        const mochi_field *field = table_column_at(table, i)->field;
        if (field && !table_read_cell(table, i, field->type, row + field->offset)) return false;
    }
    return true; // a field without a column is optional, and zero bytes are `none`
}

static bool table_read_entries(table_reader *table, mochi_map **map) {
    const mochi_type *type = table->shape;
    *map = &mochi_empty_map;
    for (size_t i = 0; i < table->width; i++) {
        table_column *column = table_column_at(table, i);
        if (!column->name) table_make_up_name(column, i);
        if (column->is_unnamed && (i >= table->record.count || !table->record.cells[i].text.size)) continue;
        if (!table->reader->row_index && mochi_map_find(type, *map, &column->name) >= 0) {
            table->reader->position.line = table->header_line;
            return mochi_reader_fail_on(table->reader, mochi_slice_of_str(&column->name), "names two columns");
        }
        if (!table_read_cell(table, i, type->element, mochi_map_put(type, map, &column->name))) return false;
    }
    return true;
}

static bool table_read_items(table_reader *table, mochi_list **list) {
    const mochi_type *element = table->shape->element;
    *list = &mochi_empty_list;
    for (size_t i = 0; i < table->record.count; i++)
        if (!table_read_cell(table, i, element, mochi_list_push_hole(element, list))) return false;
    return true;
}

static bool table_check_width(table_reader *table) {
    const mochi_record *record = &table->record;
    for (size_t i = table->width; i < record->count; i++) {
        if (!record->cells[i].text.size) continue;
        mochi_reader_fail(table->reader, "the row has %zu cells, but the table has %zu column%s; ", record->count,
                          table->width, table->width == 1 ? "" : "s");
        mochi_buffer_add_text(&table->reader->problem,
                              "put quotes around text that holds the delimiter, or load with `delimiter` or `skip`");
        return false;
    }
    return true;
}

static bool table_decode_row(table_reader *table, void *row) {
    const mochi_type *shape = table->shape;
    if (shape != table->reader->row_type) {
        ((mochi_value *)row)->type = shape;
        row = &((mochi_value *)row)->bits;
    }
    if (shape->kind == MOCHI_LIST || (!table->width && !table->has_header)) table_widen(table, table->record.count);
    if (table->record.count > table->width && !table_check_width(table)) return false;
    if (mochi_is_record_type(shape)) return table_read_fields(table, row);
    if (shape->kind == MOCHI_LIST) return table_read_items(table, row);
    return mochi_has_entries(shape) ? table_read_entries(table, row) : table_read_cell(table, 0, shape, row);
}

static bool table_decode_kept(void *context, mochi_slice source, mochi_position position, void *row) {
    table_reader *table = context;
    table->reader->position.line = table->line = position.line;
    mochi_record_scan(&table->record, source, true);
    return table_decode_row(table, row);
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

static bool table_read_rows(table_reader *table) {
    static const char totals_advice[] = "; load with {totals: \"skip\"} to leave out a row of totals, or \"keep\"";
    mochi_reader *reader = table->reader;
    for (bool has_one;;) {
        if (!table_next_record(table, &has_one)) return false;
        if (!has_one) break;
        bool is_totals = reader->options.totals != MOCHI_TOTALS_KEEP && table_is_at_totals(table);
        if (is_totals && reader->options.totals == MOCHI_TOTALS_SKIP) continue;
        table->totals_line = is_totals && reader->rows->length > 1 ? table->line : 0;
        if (!table_decode_row(table, mochi_row_begin(reader))) {
            if (is_totals) mochi_buffer_add_text(&reader->problem, totals_advice);
            return false;
        }
        mochi_row_end(reader, table->record.source, (mochi_position){table->line, 0});
    }
    reader->position.line = table->totals_line;
    if (table->totals_line) return mochi_reader_fail(reader, "the last row is labelled as a total%s", totals_advice);
    return mochi_rows_settle(reader, table, table_decode_kept);
}

static bool table_read(table_reader *table) {
    mochi_reader *reader = table->reader;
    const mochi_type *type = table->shape = reader->row_type;
    table->has_header =
        reader->options.is_header_set ? reader->options.has_header : mochi_has_entries(type) || type->kind == MOCHI_ANY;
    if (type->kind == MOCHI_ANY) table->shape = table->has_header ? &mochi_map__str_any__type : &mochi_list__any__type;
    if (mochi_has_entries(type) && !mochi_is_record_type(type) && type->key->kind != MOCHI_STRING)
        return mochi_reader_fail(reader, "the names of columns are strings, so a row cannot be a %s", type->name);
    if (!mochi_csv_find_table(reader, &table->record, table->has_header)) return false;
    bool has_one = false;
    if (table->has_header && !table_next_record(table, &has_one)) return false;
    table->header_line = table->line;
    if (has_one && !table_read_header(table)) return false;
    if (!table->has_header && mochi_is_record_type(type)) table_bind_by_position(table);
    if (!mochi_has_entries(table->shape) && table->shape->kind != MOCHI_LIST) {
        if (table->width > 1)
            return mochi_reader_fail(reader, "a row of %zu columns cannot be a %s", table->width, type->name);
        table_widen(table, 1);
    }
    return table_read_rows(table);
}

bool mochi_csv_read(mochi_reader *reader, mochi_nested_reader *read_nested) {
    table_reader table = {.reader = reader, .read_nested = read_nested};
    reader->is_table = true;
    bool ok = table_read(&table);
    for (size_t i = 0; i < table.width; i++) mochi_str_release(table_column_at(&table, i)->name);
    mochi_buffer_free(&table.columns);
    mochi_record_free(&table.record);
    return ok;
}

static bool table_read_flat(mochi_reader *reader) { return mochi_csv_read(reader, NULL); }

void mochi_load_csv(const mochi_type *type, const mochi_type *options_type, mochi_str path, const void *options,
                    void *result, mochi_site site) {
    mochi_load_with(table_read_flat, type, path, mochi_view_of(options_type, options), result, site);
}
