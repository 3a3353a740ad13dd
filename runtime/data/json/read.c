// Reads JSON and JSON Lines a row at a time. The rows are the elements of the file's one list, or else its values.
#include "../../any/view.h"
#include "../../core/buffer.h"
#include "../../core/values.h"
#include "../encode.h"
#include "direct.h"
#include "json.h"
#include "tree.h"

typedef struct {
    mochi_reader *reader;
    mochi_json_cursor cursor;
    mochi_json_tree tree;
    bool is_in_list, has_ended;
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
    void *row = mochi_row_begin(reader);
    if (mochi_json_decode_directly(&rows->cursor, reader->row_type, row)) return reader->has_filled_field = true;
    mochi_json_cursor start;
    for (;;) {
        start = rows->cursor;
        mochi_json_status status = mochi_json_parse(reader, &rows->cursor, depth, &rows->tree);
        if (status == MOCHI_JSON_DONE) break;
        if (status == MOCHI_JSON_FAILED || !json_read_more(rows)) return false;
    }
    if (!mochi_decode(reader, reader->row_type, (mochi_node *)rows->tree.nodes.bytes, row)) return false;
    mochi_row_end(reader, mochi_slice_between(start.rest.bytes, rows->cursor.rest.bytes), start.position);
    return true;
}

static bool json_end_list(json_rows *rows) {
    if (!json_find_token(rows)) return false;
    return !rows->cursor.rest.size ||
           mochi_reader_fail(rows->reader,
                             "more text follows the list; for a list on each line, load with {format: \"jsonl\"}");
}

// Moves to the next row, or sets `has_ended`.
static bool json_find_row(json_rows *rows) {
    mochi_reader *reader = rows->reader;
    if (!json_find_token(rows)) return false;
    bool may_go_on = !reader->row_count || json_take(rows, ',');
    if (may_go_on && !json_find_token(rows)) return false;
    if (!rows->is_in_list) {
        rows->has_ended = !rows->cursor.rest.size;
        reader->is_document = reader->options.format != MOCHI_FORMAT_JSONL && reader->row_count == 1;
        return true;
    }
    if ((rows->has_ended = json_take(rows, ']'))) return json_end_list(rows);
    if (!rows->cursor.rest.size) return mochi_reader_fail(reader, "not valid JSON: the text ends too early");
    return may_go_on || mochi_reader_fail(reader, "not valid JSON: expected `,` or `]`");
}

static mochi_step json_next(void *state) {
    json_rows *rows = state;
    if (!rows->has_ended && !json_find_row(rows)) return MOCHI_STEP_FAILED;
    return rows->has_ended                         ? MOCHI_STEP_END
           : json_read_row(rows, rows->is_in_list) ? MOCHI_STEP_ROW
                                                   : MOCHI_STEP_FAILED;
}

static bool json_start(void *state) {
    json_rows *rows = state;
    mochi_reader *reader = rows->reader;
    rows->cursor = (mochi_json_cursor){reader->source.unread, reader->source.position, reader->source.has_ended,
                                       .is_lenient = true};
    rows->has_ended = false;
    if (!json_find_token(rows)) return false;
    bool has_lines = reader->options.format == MOCHI_FORMAT_JSONL;
    if (!has_lines && !rows->cursor.rest.size) return mochi_reader_fail(reader, "not valid JSON: the file is empty");
    rows->is_in_list = (!has_lines || mochi_has_entries(reader->row_type)) && json_take(rows, '[');
    return true;
}

static bool json_read_kept(void *context, mochi_slice source, mochi_position position, void *row) {
    mochi_reader *reader = ((json_rows *)context)->reader;
    return mochi_json_read_whole(reader, (mochi_json_cursor){source, position, .is_lenient = true}, reader->row_type,
                                 row);
}

static void json_free_rows(void *state) { mochi_json_tree_free(&((json_rows *)state)->tree); }

mochi_int mochi_json_reader(void) {
    static const mochi_format format = {sizeof(json_rows), json_start, json_next, json_read_kept, json_free_rows};
    return (mochi_int)(uintptr_t)&format;
}

bool mochi_json_decode(const mochi_type *type, const char *text, size_t size, const char *origin, void *result,
                       mochi_str *problem) {
    mochi_reader reader = {
        .origin = origin, .row_type = type, .rows = &mochi_empty_list, .source.file = MOCHI_OS_NO_STREAM};
    mochi_json_cursor cursor = {.rest = {size ? text : "", size}, .position = {1, 1}};
    mochi_slice_take(&cursor.rest, "\uFEFF");
    void *row = mochi_row_begin(&reader);
    bool ok =
        mochi_prefix_of_utf8(cursor.rest) == cursor.rest.size || mochi_reader_fail(&reader, "the text is not UTF-8");
    ok = ok && mochi_json_read_whole(&reader, cursor, type, row);
    if (ok) mochi_row_end(&reader, cursor.rest, cursor.position);
    ok = ok && mochi_rows_settle(&reader, &(json_rows){.reader = &reader}, json_read_kept);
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
