#include "../core/buffer.h"
#include "../host/streams.h"
#include "../os/os.h"
#include "reader.h"
#include "recognize.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define SOURCE_PIECE_SIZE 16 // so that rows and characters straddle pieces
#else
#define SOURCE_PIECE_SIZE 65536
#endif

// Adds nothing at the end of the file.
static bool source_read_file(mochi_reader *reader, mochi_buffer *out, size_t wanted) {
    mochi_os_stream file = reader->source.file;
    if (file == MOCHI_OS_NO_STREAM) return mochi_input_read_some(out) || mochi_reader_fail_to_read(reader);
    mochi_int size = mochi_os_read(file, mochi_buffer_room(out, wanted), wanted);
    if (size > 0) out->size += size;
    return size >= 0 || mochi_reader_fail_to_read(reader);
}

static bool source_unpack(mochi_reader *reader, size_t wanted) {
    mochi_source *source = &reader->source;
    for (size_t before = source->raw.size; source->raw.size == before;) {
        if (source->packed_used == source->packed.size && !source->has_packed_ended) {
            source->packed_used = source->packed.size = 0;
            if (!source_read_file(reader, &source->packed, SOURCE_PIECE_SIZE)) return false;
            source->has_packed_ended = !source->packed.size;
        }
        mochi_slice rest = {source->packed.bytes + source->packed_used, source->packed.size - source->packed_used};
        mochi_unpack_status status = source->gzip->unpack(source->unpacker, &rest, &source->raw, wanted);
        source->packed_used = source->packed.size - rest.size;
        bool is_stuck = source->raw.size == before && !rest.size && source->has_packed_ended;
        if (is_stuck && status == MOCHI_UNPACK_WHOLE) break;
        if (!is_stuck && status != MOCHI_UNPACK_DAMAGED) continue;
        reader->position = (mochi_position){0};
        return mochi_reader_fail(reader, "the compressed data is %s", is_stuck ? "cut short" : "damaged");
    }
    return true;
}

static bool source_read_piece(mochi_reader *reader) {
    mochi_source *source = &reader->source;
    size_t goal = 2 * source->raw.size + source->text.size + SOURCE_PIECE_SIZE;
    while (source->raw.size < goal && !source->has_ended) {
        size_t before = source->raw.size;
        if (!(source->unpacker ? source_unpack(reader, goal - before)
                               : source_read_file(reader, &source->raw, goal - before)))
            return false;
        source->has_ended = source->raw.size == before;
    }
    mochi_slice start = mochi_slice_of_buffer(&source->raw);
    if (source->has_started || source->unpacker || !source->gzip || !mochi_slice_take(&start, "\x1F\x8B")) return true;
    source->unpacker = source->gzip->open();
    source->packed = source->raw;
    source->has_packed_ended = source->has_ended;
    source->raw = (mochi_buffer){0};
    source->has_ended = false;
    return source_read_piece(reader);
}

// Starts a message about the bytes that follow the text so far and `accepted`.
static mochi_buffer *source_problem(mochi_reader *reader, mochi_slice accepted) {
    mochi_source *source = &reader->source;
    mochi_buffer_add(&source->text, accepted.bytes, accepted.size);
    reader->position =
        (mochi_position){source->position.line + mochi_count_line_ends(mochi_slice_of_buffer(&source->text)), 0};
    return mochi_reader_problem(reader);
}

static bool source_use_encoding(mochi_reader *reader, const char *encoding) {
    mochi_source *source = &reader->source;
    source->encoding = encoding;
    if (strcmp(encoding, "UTF-8") == 0) return true;
    mochi_buffer problem = {0};
    source->converter = mochi_converter_open(encoding, "UTF-8", &problem);
    if (!source->converter) mochi_reader_fail(reader, "%s", mochi_buffer_text(&problem));
    mochi_buffer_free(&problem);
    return source->converter;
}

// A byte-order mark outranks the option.
static bool source_start(mochi_reader *reader, mochi_slice *raw) {
    reader->source.has_started = true;
    const char *binary = mochi_binary_format_of(*raw);
    if (!reader->source.gzip && reader->options.is_gzip && binary)
        binary = "compressed, and this build of the program has no zlib";
    if (binary) return mochi_reader_fail(reader, "the file is %s", binary);
    size_t mark_size;
    const char *encoding = mochi_encoding_marked(*raw, &mark_size);
    *raw = (mochi_slice){raw->bytes + mark_size, raw->size - mark_size};
    if (!mark_size && *reader->options.encoding) {
        bool has_mark;
        encoding = mochi_options_encoding(&reader->options, &has_mark);
        if (!encoding) encoding = "UTF-8";
    }
    return !encoding || source_use_encoding(reader, encoding);
}

static bool source_fail_to_guess(mochi_reader *reader, mochi_slice piece, size_t accepted) {
    mochi_buffer_add_format(source_problem(reader, (mochi_slice){piece.bytes, accepted}),
                            "byte 0x%02X is not UTF-8, and the file does not read as Windows-1252 either; name its "
                            "encoding, as in {encoding: \"windows-1251\"}, or \"macintosh\" for Excel on a Mac",
                            (unsigned char)piece.bytes[accepted]);
    return false;
}

static bool source_decode(mochi_reader *reader, mochi_slice *piece) {
    mochi_source *source = &reader->source;
    size_t utf8 = source->converter ? 0 : mochi_prefix_of_ascii(*piece);
    bool is_ascii = utf8 == piece->size;
    if (!source->converter) utf8 += mochi_prefix_of_utf8((mochi_slice){piece->bytes + utf8, piece->size - utf8});
    if (!source->encoding && !is_ascii) {
        source->is_guessed = true;
        if (utf8 < piece->size && (mochi_prefix_of_western(*piece) < piece->size || mochi_may_be_mac_roman(*piece)))
            return source_fail_to_guess(reader, *piece, utf8);
        if (!source_use_encoding(reader, utf8 == piece->size ? "UTF-8" : "WINDOWS-1252")) return false;
    }
    if (source->converter && source->is_guessed) {
        size_t western = mochi_prefix_of_western(*piece);
        if (western < piece->size) return source_fail_to_guess(reader, *piece, western);
    }
    bool ok;
    if (source->converter) {
        ok = mochi_converter_run(source->converter, piece, &source->text) && !(source->has_ended && piece->size);
    } else {
        mochi_buffer_add(&source->text, piece->bytes, utf8);
        *piece = (mochi_slice){piece->bytes + utf8, piece->size - utf8};
        ok = !piece->size;
    }
    if (ok) return true;
    mochi_buffer_add_format(
        source_problem(reader, (mochi_slice){"", 0}),
        "byte 0x%02X is not %s; if the file has another encoding, name it with the option `encoding`",
        (unsigned char)piece->bytes[0], source->encoding);
    return false;
}

static void source_keep_end(mochi_buffer *buffer, size_t size) {
    if (size) memmove(buffer->bytes, buffer->bytes + buffer->size - size, size);
    buffer->size = size;
}

bool mochi_source_read_more(mochi_reader *reader) {
    mochi_source *source = &reader->source;
    source_keep_end(&source->text, source->unread.size);
    if (!source_read_piece(reader)) return false;
    mochi_slice raw = mochi_slice_of_buffer(&source->raw);
    if (!source->has_started && !source_start(reader, &raw)) return false;

    // Without iconv to find where characters end, a piece stops after a byte of ASCII.
    mochi_slice piece = raw;
    if (!source->has_ended && (!source->converter || source->is_guessed))
        while (piece.size && piece.bytes[piece.size - 1] & 0x80) piece.size--;
    if (!source_decode(reader, &piece)) return false;
    source_keep_end(&source->raw, mochi_slice_end(raw) - piece.bytes);
    source->unread = mochi_slice_of_buffer(&source->text);
    return true;
}

bool mochi_source_rewind(mochi_reader *reader) {
    mochi_source *source = &reader->source;
    mochi_source_free(source);
    *source = (mochi_source){.unread = {"", 0}, .position = {1, 1}, .file = source->file, .gzip = source->gzip};
    return mochi_os_rewind(source->file) || mochi_reader_fail_to_read(reader);
}

void mochi_source_free(mochi_source *source) {
    if (source->unpacker) source->gzip->close(source->unpacker);
    mochi_buffer_free(&source->packed);
    if (source->converter) mochi_converter_close(source->converter);
    mochi_buffer_free(&source->raw);
    mochi_buffer_free(&source->text);
}
