// Lists, maps and records stand in a cell as JSON. Only a program with such a column links cJSON for it.
#include "../../any/view.h"
#include "../json/tree.h"
#include "csv.h"
#include "mochi/data.h"

static bool nested_read_cell(mochi_reader *reader, const mochi_type *type, mochi_slice text, void *result) {
    bool is_json = text.size && (text.bytes[0] == '[' || text.bytes[0] == '{');
    if (!is_json) return mochi_read_scalar(reader, &(mochi_column){0}, type, text, result);
    return mochi_json_read_whole(reader, (mochi_json_cursor){.rest = text, .position = reader->position}, type, result);
}

static bool nested_read_file(mochi_reader *reader) { return mochi_csv_read(reader, nested_read_cell); }

void mochi_load_nested_csv(const mochi_type *type, const mochi_type *options_type, mochi_str path, const void *options,
                           void *result, mochi_site site) {
    mochi_load_with(nested_read_file, type, path, mochi_view_of(options_type, options), result, site);
}
