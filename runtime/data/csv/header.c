// The names of a table's columns, and the fields that they fill.
#include "../../text/strings.h"
#include "../encode.h"
#include "mochi/limits.h"
#include "table.h"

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

static bool table_bind_field(table_reader *table, const mochi_field *field, mochi_likeness likeness) {
    const table_column *bound = NULL;
    for (size_t i = 0; i < table->width; i++) {
        table_column *column = table_column_at(table, i);
        mochi_slice name = mochi_slice_of_str(&column->name);
        if (column->field || column->is_unnamed ||
            mochi_name_likeness(name, mochi_slice_of_text(field->name)) != likeness)
            continue;
        if (bound) {
            mochi_reader_fail_on(table->reader, mochi_slice_of_str(&bound->name), "and ");
            mochi_slice_quote(&table->reader->problem, name);
            mochi_buffer_add_format(&table->reader->problem, " could both be the column for `%s`; load without a type",
                                    field->name);
            return false;
        }
        column->field = field;
        bound = column;
    }
    return true;
}

// The closest names come first, so that `x` and `X` can both be fields.
static bool table_bind_fields(table_reader *table) {
    const mochi_field *fields = table->shape->fields, *end = fields + table->shape->count;
    for (mochi_likeness likeness = MOCHI_NAMES_EQUAL; likeness != MOCHI_NAMES_DIFFER; likeness--)
        for (const mochi_field *field = fields; field < end; field++)
            if (!table_has_field(table, field) && !table_bind_field(table, field, likeness)) return false;
    bool has_any = false;
    for (const mochi_field *field = fields; field < end; field++) {
        if (table_has_field(table, field))
            has_any = true;
        else if (!mochi_may_be_absent(field->type))
            return table_fail_on_absence(table, field);
    }
    return has_any || fields == end || table_fail_on_absence(table, fields);
}

void mochi_table_make_up_name(table_column *column, size_t index) {
    mochi_buffer name = {0};
    mochi_buffer_add_format(&name, "column%zu", index + 1);
    column->name = mochi_buffer_into_str(&name);
}

// The second `note` becomes `note_2`, or the next number that no other column has.
static void table_number_repeated_names(table_reader *table) {
    mochi_map *uses = &mochi_empty_map;
    for (size_t i = 0; i < table->width; i++)
        *mochi_name_entry(&uses, mochi_slice_of_str(&table_column_at(table, i)->name)) = 1;
    for (size_t i = 0; i < table->width; i++) {
        mochi_str *name = &table_column_at(table, i)->name;
        uint64_t number = (*mochi_name_entry(&uses, mochi_slice_of_str(name)))++;
        if (number == 1) continue;
        mochi_buffer numbered = {0};
        do {
            numbered.size = 0;
            mochi_buffer_add_str(&numbered, *name);
            mochi_buffer_add_format(&numbered, "_%llu", (unsigned long long)number++);
        } while (*mochi_name_entry(&uses, mochi_slice_of_buffer(&numbered)));
        *mochi_name_entry(&uses, mochi_slice_of_buffer(&numbered)) = 1;
        mochi_str_release(*name);
        *name = mochi_buffer_into_str(&numbered);
    }
    MOCHI_MAP_RELEASE(uses, &mochi_map__str_any__type);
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
            mochi_table_make_up_name(column, i);
        else
            column->name = mochi_str_from_utf8(name.bytes, name.size);
    }
    table_number_repeated_names(table);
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

static bool table_name_columns(table_reader *table, bool has_header_row) {
    const mochi_type *type = table->reader->row_type;
    if (has_header_row && !table_read_header(table)) return false;
    if (!table->has_header && mochi_is_record_type(type)) table_bind_by_position(table);
    if (mochi_has_entries(table->shape) || table->shape->kind == MOCHI_LIST) return true;
    if (table->width > 1)
        return mochi_reader_fail(table->reader, "a row of %zu columns cannot be a %s", table->width, type->name);
    table_widen(table, 1);
    return true;
}

bool mochi_table_start(void *state) {
    table_reader *table = state;
    mochi_reader *reader = table->reader;
    const mochi_type *type = table->shape = reader->row_type;
    reader->is_table = true;
    mochi_buffer_free(&table->history.held);
    table->history = (table_history){0};
    table->has_header =
        reader->options.is_header_set ? reader->options.has_header : mochi_has_entries(type) || type->kind == MOCHI_ANY;
    if (type->kind == MOCHI_ANY) table->shape = table->has_header ? &mochi_map__str_any__type : &mochi_list__any__type;
    if (mochi_has_entries(type) && !mochi_is_record_type(type) && type->key->kind != MOCHI_STRING)
        return mochi_reader_fail(reader, "the names of columns are strings, so a row cannot be a %s", type->name);
    bool has_comments = false, has_one = false, quoted_all = table->quotes_all;
    if (!mochi_csv_find_table(reader, &table->record, table->has_header, &has_comments)) return false;
    table->quotes_all = false;
    if (table->has_header && !mochi_table_next_record(table, &has_one)) return false;
    table->quotes_all = quoted_all;
    table->history.has_comments = has_comments;
    return reader->is_settling || table_name_columns(table, has_one);
}
