// Decodes the records of a table straight into rows: records, maps, lists of cells, or single values.
#include "../../any/view.h"
#include "../../collections/lists.h"
#include "../../collections/maps.h"
#include "../../core/buffer.h"
#include "../../core/values.h"
#include "../../text/strings.h"
#include "../encode.h"
#include "../short_number.h"
#include "table.h"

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

// Most cells of a large file are plain text or short numbers, which cannot fail.
MOCHI_HELPER bool table_read_plain_cell(table_reader *table, size_t index, mochi_kind kind, void *result) {
    const mochi_cell *cell = &table->record.cells[index];
    mochi_slice text = cell->text;
    if (cell->is_raw || !text.size) return false;
    if (kind != MOCHI_STRING) return mochi_read_short_number(&table_column_at(table, index)->state, kind, text, result);
    if (*text.bytes == '\'') return false;
    bool is_ascii = !table->reader->source.encoding;
    *(mochi_str *)result = is_ascii ? mochi_str_from_counted(text.bytes, text.size, text.size)
                                    : mochi_str_from_utf8(text.bytes, text.size);
    return true;
}

static bool table_read_fields(table_reader *table, char *row) {
    for (size_t i = 0; i < table->width; i++) {
        const mochi_field *field = table_column_at(table, i)->field;
        if (!field ||
            (i < table->record.count && table_read_plain_cell(table, i, field->type->kind, row + field->offset)))
            continue;
        if (!table_read_cell(table, i, field->type, row + field->offset)) return false;
    }
    return true; // a field without a column is optional, and zero bytes are `none`
}

static bool table_read_entries(table_reader *table, mochi_map **map) {
    const mochi_type *type = table->shape;
    *map = &mochi_empty_map;
    for (size_t i = 0; i < table->width; i++) {
        table_column *column = table_column_at(table, i);
        if (!column->name) mochi_table_make_up_name(column, i);
        if (column->is_unnamed && (i >= table->record.count || !table->record.cells[i].text.size)) continue;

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

bool mochi_table_decode_row(table_reader *table, void *row) {
    const mochi_type *shape = table->shape;
    if (shape != table->reader->row_type) {
        ((mochi_value *)row)->type = shape;
        row = &((mochi_value *)row)->bits;
    }

    if (mochi_is_record_type(shape)) return table_read_fields(table, row);
    if (shape->kind == MOCHI_LIST) return table_read_items(table, row);
    return mochi_has_entries(shape) ? table_read_entries(table, row) : table_read_cell(table, 0, shape, row);
}

bool mochi_table_decode_kept(void *context, mochi_slice source, mochi_position position, void *row) {
    table_reader *table = context;
    table->reader->position.line = table->line = position.line;
    mochi_record_scan(&table->record, source, true);
    return mochi_table_decode_row(table, row);
}

void mochi_table_free(void *state) {
    table_reader *table = state;
    for (size_t i = 0; i < table->width; i++) mochi_str_release(table_column_at(table, i)->name);
    mochi_buffer_free(&table->columns);
    mochi_buffer_free(&table->history.held);
    mochi_record_free(&table->record);
}

mochi_int mochi_table_reader(void) {
    static const mochi_format format = {sizeof(table_reader), mochi_table_start, mochi_table_next,
                                        mochi_table_decode_kept, mochi_table_free};
    return (mochi_int)(uintptr_t)&format;
}
