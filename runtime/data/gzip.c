#include "gzip.h"

#include "../core/memory.h"
#include "mochi/data.h"

#include <zlib.h>

enum { GZIP_WINDOW = 15 + 16, GZIP_MEMORY_LEVEL = 8, GZIP_STEP = 1 << 20 }; // zlib counts bytes in 32 bits

typedef struct {
    z_stream stream;
    bool is_whole;
} gzip_unpacker;

static void *gzip_open(void) {
    gzip_unpacker *unpacker = memset(mochi_alloc(sizeof *unpacker), 0, sizeof *unpacker);
    if (inflateInit2(&unpacker->stream, GZIP_WINDOW) != Z_OK) mochi_out_of_memory();
    return unpacker;
}

static void gzip_close(void *unpacker) {
    inflateEnd(&((gzip_unpacker *)unpacker)->stream);
    mochi_free(unpacker, sizeof(gzip_unpacker));
}

static int gzip_step(z_stream *stream, int (*step)(z_stream *, int), bool is_last, mochi_slice *in, mochi_buffer *out,
                     size_t most) {
    size_t given = in->size < GZIP_STEP ? in->size : GZIP_STEP, room = most < GZIP_STEP ? most : GZIP_STEP;
    stream->next_in = (unsigned char *)in->bytes;
    stream->avail_in = (unsigned)given;
    stream->next_out = (unsigned char *)mochi_buffer_room(out, room);
    stream->avail_out = (unsigned)room;
    int status = step(stream, is_last && given == in->size ? Z_FINISH : Z_NO_FLUSH);
    *in = mochi_slice_between((const char *)stream->next_in, mochi_slice_end(*in));
    out->size += room - stream->avail_out;
    if (status == Z_MEM_ERROR) mochi_out_of_memory();
    return status;
}

// Files that were joined after they were compressed read as one.
static mochi_unpack_status gzip_unpack(void *state, mochi_slice *packed, mochi_buffer *out, size_t most) {
    gzip_unpacker *unpacker = state;
    if (unpacker->is_whole && !packed->size) return MOCHI_UNPACK_WHOLE;
    if (unpacker->is_whole) inflateReset(&unpacker->stream);
    int status = gzip_step(&unpacker->stream, inflate, false, packed, out, most);
    unpacker->is_whole = status == Z_STREAM_END;
    if (unpacker->is_whole) return MOCHI_UNPACK_WHOLE;
    return status == Z_OK || status == Z_BUF_ERROR ? MOCHI_UNPACK_UNFINISHED : MOCHI_UNPACK_DAMAGED;
}

static void gzip_pack(mochi_slice bytes, mochi_buffer *out) {
    z_stream stream = {0};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, GZIP_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) !=
        Z_OK)
        mochi_out_of_memory();
    while (gzip_step(&stream, deflate, true, &bytes, out, GZIP_STEP) != Z_STREAM_END) continue;
    deflateEnd(&stream);
}

mochi_int mochi_gzip_codec(void) {
    static const mochi_codec codec = {gzip_open, gzip_unpack, gzip_close, gzip_pack};
    return (mochi_int)(uintptr_t)&codec;
}

mochi_int mochi_optional_gzip_codec(void) { return mochi_gzip_codec(); }
