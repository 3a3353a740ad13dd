#include "../core/buffer.h"
#include "../host/streams.h"
#include "../os/os.h"
#include "reader.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define SOURCE_PIECE_SIZE 16 // so that rows and characters straddle pieces
#else
#define SOURCE_PIECE_SIZE 65536
#endif

static bool source_read_once(mochi_source *source, size_t wanted) {
    if (source->file == MOCHI_OS_NO_STREAM) return mochi_input_read_some(&source->raw);
    char *room = mochi_buffer_room(&source->raw, wanted);
    mochi_int size = mochi_os_read(source->file, room, wanted);
    if (size > 0) source->raw.size += size;
    return size >= 0;
}

static bool source_read_piece(mochi_reader *reader) {
    mochi_source *source = &reader->source;
    size_t goal = 2 * source->raw.size + source->text.size + SOURCE_PIECE_SIZE;
    while (source->raw.size < goal && !source->has_ended) {
        size_t before = source->raw.size;
        if (!source_read_once(source, goal - before)) return mochi_reader_fail_to_read(reader);
        source->has_ended = source->raw.size == before;
    }
    return true;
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

static const char *source_binary_kind(mochi_slice start) {
    if (mochi_slice_take(&start, "PK\3\4")) return "a zip archive or an .xlsx workbook; export the sheet as CSV";
    if (mochi_slice_take(&start, "\xD0\xCF\x11\xE0")) return "an .xls workbook; export the sheet as CSV";
    return mochi_slice_take(&start, "\x1F\x8B") ? "compressed with gzip; unpack it first" : NULL;
}

// A byte-order mark outranks the option.
static bool source_start(mochi_reader *reader, mochi_slice *raw) {
    reader->source.has_started = true;
    const char *binary = source_binary_kind(*raw);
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
                            "encoding, as in {encoding: \"windows-1251\"}",
                            (unsigned char)piece.bytes[accepted]);
    return false;
}

static bool source_decode(mochi_reader *reader, mochi_slice *piece) {
    mochi_source *source = &reader->source;
    size_t utf8 = source->converter ? 0 : mochi_prefix_of_utf8(*piece);
    if (!source->encoding && mochi_prefix_of_ascii(*piece) < piece->size) {
        source->is_guessed = true;
        if (utf8 < piece->size && mochi_prefix_of_western(*piece) < piece->size)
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

void mochi_source_free(mochi_source *source) {
    if (source->converter) mochi_os_converter_close(source->converter);
    mochi_buffer_free(&source->raw);
    mochi_buffer_free(&source->text);
}
