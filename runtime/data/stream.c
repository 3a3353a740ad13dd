// Gives a loop the rows of a file a batch at a time, so that a file of any size takes little memory.
//
// Two things need the whole file before a row can be given: a loop with effects, which no error of the file may follow,
// and a row whose reading later ones settle. A large file is then surveyed to its end and read again. A small one, and
// a pipe, is held in memory instead.
#include "../collections/lists.h"
#include "../core/handle.h"
#include "../core/values.h"
#include "mochi/limits.h"
#include "reader.h"

enum { STREAM_BATCH = 256 };

typedef struct {
    mochi_reader reader;
    mochi_int taken; // of the batch in the reader's rows, which own nothing before there
    mochi_int limit; // the rows that the survey found; what is added to the file after that is not read
    bool may_rewind, has_ended;
} stream_rows;

static void stream_drop_rows(stream_rows *stream, mochi_int end) {
    const mochi_type *type = stream->reader.row_type;
    for (; stream->taken < end; stream->taken++)
        mochi_release(type, mochi_list_item(type, stream->reader.rows, stream->taken));
}

static void stream_drop_batch(stream_rows *stream) {
    mochi_reader *reader = &stream->reader;
    stream_drop_rows(stream, reader->rows->length);
    if (reader->rows->count) reader->rows->length = 0;
    stream->taken = reader->stale_rows = 0;
    reader->kept.size = 0;
}

static void stream_close(void *stream) {
    stream_drop_batch(stream);
    mochi_reader_free(&((stream_rows *)stream)->reader);
}

// Reads and drops rows until `count` have been read in all. *has_doubt is set if the reading of one was left open.
static bool stream_skip(stream_rows *stream, mochi_int count, bool *has_doubt) {
    mochi_step step = MOCHI_STEP_ROW;
    while (step == MOCHI_STEP_ROW && stream->reader.row_count < count) {
        step = mochi_load_step(&stream->reader);
        *has_doubt |= stream->reader.kept.size > 0;
        mochi_int surplus = stream->reader.row_count - count; // one step may give several rows
        stream_drop_rows(stream, stream->reader.rows->length - (surplus > 0 ? surplus : 0));
        if (surplus <= 0) stream_drop_batch(stream);
    }
    return step != MOCHI_STEP_FAILED;
}

static bool stream_restart(stream_rows *stream) {
    mochi_reader *reader = &stream->reader;
    reader->is_settling = true;
    reader->row_count = 0;
    return mochi_source_rewind(reader) && reader->format->start(reader->state);
}

// Comes back to the start of the current batch, with every column settled.
static bool stream_survey(stream_rows *stream, bool finds_every_error, mochi_site site) {
    mochi_reader *reader = &stream->reader;
    mochi_int given = reader->row_count - reader->rows->length;
    bool has_doubt = false;
    stream_drop_batch(stream);
    bool ok = stream_skip(stream, INT64_MAX, &has_doubt);
    stream->limit = reader->row_count;
    if (ok && has_doubt && finds_every_error)
        ok = stream_restart(stream) && stream_skip(stream, stream->limit, &has_doubt);
    return (ok && stream_restart(stream) && stream_skip(stream, given, &has_doubt)) || mochi_load_raise(reader, site);
}

static bool stream_hold_rest(stream_rows *stream, mochi_site site) {
    stream->has_ended = true;
    return mochi_load_rest(&stream->reader, site);
}

static bool stream_refill(stream_rows *stream, mochi_site site) {
    mochi_reader *reader = &stream->reader;
    stream_drop_batch(stream);
    while (!stream->has_ended && reader->rows->length < STREAM_BATCH) {
        mochi_step step = reader->row_count < stream->limit ? mochi_load_step(reader) : MOCHI_STEP_END;
        if (step == MOCHI_STEP_FAILED) return mochi_load_raise(reader, site);
        if (reader->kept.size && !stream->may_rewind) return stream_hold_rest(stream, site);
        if (reader->kept.size && !stream_survey(stream, false, site)) return false;
        if (step == MOCHI_STEP_END) stream->has_ended = true;
    }
    return true;
}

mochi_closure mochi_rows_open(const mochi_type *row, const mochi_type *options_type, mochi_str path,
                              const void *options, const void *kit, bool checks_first, mochi_site site) {
    mochi_closure handle = mochi_handle_new(sizeof(stream_rows), stream_close);
    stream_rows *stream = mochi_handle_content(handle, stream_close);
    mochi_reader *reader = &stream->reader;
    stream->limit = INT64_MAX;
    bool ok = mochi_load_open(reader, row, path, mochi_view_of(options_type, options), kit, site);
    mochi_int size = ok && reader->source.file != MOCHI_OS_NO_STREAM ? mochi_os_regular_size(reader->source.file) : -1;
    stream->may_rewind = size > MOCHI_LIMIT_HELD_FILE_SIZE;
    if (ok && (!reader->format->decode_kept || (checks_first && !stream->may_rewind)))
        ok = stream_hold_rest(stream, site);
    else if (ok && checks_first)
        ok = stream_survey(stream, true, site);
    if (ok) return handle;
    MOCHI_ENV_RELEASE(handle.env);
    return (mochi_closure){0};
}

bool mochi_rows_advance(mochi_closure rows, mochi_site site) {
    stream_rows *stream = mochi_handle_content(rows, stream_close);
    if (stream->taken == stream->reader.rows->length && !stream_refill(stream, site)) return false;
    return stream->taken < stream->reader.rows->length;
}

void mochi_rows_take(const mochi_type *row, mochi_closure rows, void *result) {
    stream_rows *stream = mochi_handle_content(rows, stream_close);
    void *item = mochi_list_item(row, stream->reader.rows, stream->taken++);
    memcpy(result, item, row->size);
}
