// Lists, maps and records stand in a cell as JSON. Only a program with such a column links cJSON for it.
#include "../../any/view.h"
#include "../json/tree.h"
#include "table.h"

static bool nested_read_cell(mochi_reader *reader, const mochi_type *type, mochi_slice text, void *result) {
    bool is_json = text.size && (text.bytes[0] == '[' || text.bytes[0] == '{');
    if (!is_json) return mochi_read_scalar(reader, &(mochi_column){0}, type, text, result);
    return mochi_json_read_whole(reader, (mochi_json_cursor){.rest = text, .position = reader->position}, type, result);
}

static bool nested_start(void *table) {
    ((table_reader *)table)->read_nested = nested_read_cell;
    return mochi_table_start(table);
}

mochi_int mochi_nested_table_reader(void) {
    static const mochi_format format = {sizeof(table_reader), nested_start, mochi_table_next, mochi_table_decode_kept,
                                        mochi_table_free};
    return (mochi_int)(uintptr_t)&format;
}
