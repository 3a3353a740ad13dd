// Reads JSON and JSON Lines a row at a time. The rows are the elements of the file's one list, or else its values.
#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../../core/values.h"
#include "../encode.h"
#include "json.h"
#include "tree.h"

typedef struct {
    mochi_reader *reader;
    mochi_json_cursor cursor;
    mochi_json_tree tree;
} json_rows;

static bool json_read_more(json_rows *rows) {
    mochi_source *source = &rows->reader->source;
    source->unread = rows->cursor.rest;
    source->position = rows->cursor.position;
    if (!mochi_source_read_more(rows->reader)) return false;
    rows->cursor.rest = source->unread;
    rows->cursor.is_whole = source->has_ended;
    return true;
}

static bool json_find_token(json_rows *rows) {
    while (!mochi_json_skip(&rows->cursor))
        if (!json_read_more(rows)) return false;
    rows->reader->position = rows->cursor.position;
    return true;
}

static bool json_take(json_rows *rows, char token) {
    if (!rows->cursor.rest.size || *rows->cursor.rest.bytes != token) return false;
    mochi_json_advance(&rows->cursor, 1);
    return true;
}

static bool json_read_row(json_rows *rows, int depth) {
    mochi_reader *reader = rows->reader;
    mochi_json_cursor start;
    for (;;) {
        start = rows->cursor;
        mochi_json_status status = mochi_json_parse(reader, &rows->cursor, depth, &rows->tree);
        if (status == MOCHI_JSON_DONE) break;
        if (status == MOCHI_JSON_FAILED || !json_read_more(rows)) return false;
    }
    if (!mochi_decode(reader, reader->row_type, (mochi_node *)rows->tree.nodes.bytes, mochi_row_begin(reader)))
        return false;
    mochi_row_end(reader, mochi_slice_between(start.rest.bytes, rows->cursor.rest.bytes), start.position);
    return true;
}

static bool json_read_list(json_rows *rows) {
    for (bool may_go_on = true;; may_go_on = json_take(rows, ',')) {
        if (!json_find_token(rows)) return false;
        if (json_take(rows, ']')) break;
        if (!rows->cursor.rest.size) return mochi_reader_fail(rows->reader, "not valid JSON: the text ends too early");
        if (!may_go_on) return mochi_reader_fail(rows->reader, "not valid JSON: expected `,` or `]`");
        if (!json_read_row(rows, 1) || !json_find_token(rows)) return false;
    }
    if (!json_find_token(rows)) return false;
    return !rows->cursor.rest.size ||
           mochi_reader_fail(rows->reader,
                             "more text follows the list; for a list on each line, load with {format: \"jsonl\"}");
}

static bool json_read_values(json_rows *rows) {
    while (rows->cursor.rest.size) {
        if (!json_read_row(rows, 0) || !json_find_token(rows)) return false;
        if (json_take(rows, ',') && !json_find_token(rows)) return false;
    }
    return true;
}

static bool json_read_rows(json_rows *rows) {
    mochi_reader *reader = rows->reader;
    if (!json_find_token(rows)) return false;
    bool has_lines = reader->options.format == MOCHI_FORMAT_JSONL;
    if (!has_lines && !rows->cursor.rest.size) return mochi_reader_fail(reader, "not valid JSON: the file is empty");
    if ((!has_lines || mochi_has_entries(reader->row_type)) && json_take(rows, '[')) return json_read_list(rows);
    if (!json_read_values(rows)) return false;
    reader->is_document = !has_lines && reader->rows->length == 1;
    return true;
}

static bool json_read_kept(void *context, mochi_slice source, mochi_position position, void *row) {
    mochi_reader *reader = context;
    return mochi_json_read_whole(reader, (mochi_json_cursor){source, position, .is_lenient = true}, reader->row_type,
                                 row);
}

static bool json_read_file(mochi_reader *reader) {
    json_rows rows = {reader, .cursor = {reader->source.unread, reader->source.position, .is_lenient = true}};
    bool ok = json_read_rows(&rows);
    mochi_json_tree_free(&rows.tree);
    return ok && mochi_rows_settle(reader, reader, json_read_kept);
}

void mochi_load_json(const mochi_type *type, const mochi_type *options_type, mochi_str path, const void *options,
                     void *result, mochi_site site) {
    mochi_load_with(json_read_file, type, path, mochi_view_of(options_type, options), result, site);
}

bool mochi_json_decode(const mochi_type *type, const char *text, size_t size, const char *origin, void *result,
                       mochi_str *problem) {
    mochi_reader reader = {.origin = origin, .row_type = type, .rows = &mochi_empty_list};
    mochi_json_cursor cursor = {.rest = {size ? text : "", size}, .position = {1, 1}};
    mochi_slice_take(&cursor.rest, "\uFEFF");
    void *row = mochi_row_begin(&reader);
    bool ok =
        mochi_prefix_of_utf8(cursor.rest) == cursor.rest.size || mochi_reader_fail(&reader, "the text is not UTF-8");
    ok = ok && mochi_json_read_whole(&reader, cursor, type, row);
    if (ok) mochi_row_end(&reader, cursor.rest, cursor.position);
    ok = ok && mochi_rows_settle(&reader, &reader, json_read_kept);
    memset(result, 0, type->size);
    if (ok)
        mochi_copy(type, result, row);
    else
        *problem = mochi_buffer_into_str(&reader.problem);
    mochi_reader_free(&reader);
    return ok;
}

void mochi_parse_json(const mochi_type *type, mochi_str text, void *result, mochi_site site) {
    mochi_str problem = 0;
    if (mochi_json_decode(type, mochi_str_bytes(&text), MOCHI_STR_SIZE(text), "<json>", result, &problem)) return;
    mochi_raise(MOCHI_ERR_PARSE, problem, site);
    mochi_str_release(problem);
}
