#include "reader.h"
#include "../any/view.h"
#include "../collections/lists.h"
#include "../core/buffer.h"
#include "../core/errors.h"
#include "../core/values.h"
#include "../os/os.h"
#include "../text/strings.h"

#include <errno.h>

typedef struct {
    mochi_int index;
    mochi_position position;
    size_t size; // of the source, which follows
} reader_kept_row;

void *mochi_row_begin(mochi_reader *reader) {
    reader->is_row_open = false;
    reader->row_index = reader->rows->length;
    return mochi_list_push_hole(reader->row_type, &reader->rows);
}

void mochi_row_end(mochi_reader *reader, mochi_slice source, mochi_position position) {
    if (!reader->is_row_open) return;
    reader_kept_row row = {reader->row_index, position, source.size};
    mochi_buffer_add(&reader->kept, &row, sizeof row);
    mochi_buffer_add(&reader->kept, source.bytes, source.size);
}

void mochi_rows_go_stale(mochi_reader *reader) {
    reader->is_row_open = true;
    reader->stale_rows = reader->rows->length;
}

bool mochi_rows_settle(mochi_reader *reader, void *context,
                       bool (*decode)(void *context, mochi_slice source, mochi_position position, void *row)) {
    reader->is_settling = true;
    reader_kept_row kept;
    for (size_t at = 0; at < reader->kept.size; at += sizeof kept + kept.size) {
        memcpy(&kept, reader->kept.bytes + at, sizeof kept);
        if (kept.index >= reader->stale_rows) break;
        void *row = mochi_list_item(reader->row_type, reader->rows, kept.index);
        mochi_release(reader->row_type, row);
        memset(row, 0, reader->row_type->size);
        reader->row_index = kept.index;
        if (!decode(context, (mochi_slice){reader->kept.bytes + at + sizeof kept, kept.size}, kept.position, row))
            return false;
    }
    return true;
}

void mochi_reader_free(mochi_reader *reader) {
    mochi_source_free(&reader->source);
    mochi_list_release(reader->rows, reader->row_type);
    mochi_buffer_free(&reader->columns);
    mochi_buffer_free(&reader->scratch);
    mochi_buffer_free(&reader->kept);
}

static bool reader_read_file(mochi_reader *reader, bool (*read)(mochi_reader *), mochi_str path) {
    reader->source = (mochi_source){.unread = {"", 0}, .position = {1, 1}, .file = MOCHI_OS_NO_STREAM};
    if (mochi_str_is(path, "-") || mochi_os_names_standard_input(reader->origin)) return read(reader);
    errno = EINVAL;
    if (!mochi_slice_has(mochi_slice_of_str(&path), '\0')) reader->source.file = mochi_os_open_to_read(reader->origin);
    if (reader->source.file == MOCHI_OS_NO_STREAM) return mochi_reader_fail_to_read(reader);
    bool ok = read(reader);
    mochi_os_close(reader->source.file);
    return ok;
}

static bool reader_give_result(mochi_reader *reader, const mochi_type *type, void *result) {
    if (type->kind == MOCHI_LIST) {
        mochi_copy(type, result, &reader->rows);
    } else if (type->kind == MOCHI_ANY && !reader->is_document) {
        *(mochi_value *)result = mochi_any_from(&mochi_list__any__type, &reader->rows);
    } else if (reader->rows->length == 1) {
        mochi_copy(type, result, reader->rows->items);
    } else {
        reader->position = (mochi_position){0};
        return mochi_reader_fail(reader, "expected one %s, found %lld", type->name, reader->rows->length);
    }
    return true;
}

void mochi_load_with(bool (*read)(mochi_reader *), const mochi_type *type, mochi_str path, mochi_view options,
                     void *result, mochi_site site) {
    mochi_reader reader = {.row_type = type->kind == MOCHI_LIST ? type->element : type, .rows = &mochi_empty_list};
    memset(result, 0, type->size);
    if (!mochi_options_read(&reader.options, options, path, site)) return;
    mochi_buffer name = {0};
    mochi_buffer_add_str(&name, path);
    reader.origin = mochi_str_is(path, "-") ? "<stdin>" : mochi_buffer_text(&name);
    bool ok = reader_read_file(&reader, read, path) && reader_give_result(&reader, type, result);
    mochi_reader_free(&reader);
    mochi_buffer_free(&name);
    if (!ok) mochi_raise_buffer(site, reader.error_code, &reader.problem);
}
