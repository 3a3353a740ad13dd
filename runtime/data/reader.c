#include "reader.h"
#include "../any/view.h"
#include "../collections/lists.h"
#include "../core/buffer.h"
#include "../core/values.h"
#include "../os/os.h"

typedef struct {
    mochi_int index;
    mochi_position position;
    size_t size; // of the source, which follows
} reader_kept_row;

void *mochi_row_begin(mochi_reader *reader) {
    reader->is_row_open = false;
    reader->row_index = reader->rows->length;
    reader->row_count++;
    return mochi_list_push_hole(reader->row_type, &reader->rows);
}

void mochi_row_end(mochi_reader *reader, mochi_slice source, mochi_position position) {
    if (!reader->is_row_open || reader->is_settling) return;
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
    if (reader->state) {
        reader->format->free(reader->state);
        mochi_free(reader->state, reader->format->state_size);
    }
    if (reader->source.file != MOCHI_OS_NO_STREAM) mochi_os_close(reader->source.file);
    mochi_source_free(&reader->source);
    mochi_list_release(reader->rows, reader->row_type);
    mochi_buffer_free(&reader->name);
    mochi_buffer_free(&reader->columns);
    mochi_buffer_free(&reader->scratch);
    mochi_buffer_free(&reader->kept);
}
