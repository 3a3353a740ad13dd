#include "support/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "support/buffer.h"
#include "support/compile_limits.h"
#include "support/diag.h"

enum { READ_CHUNK = 1 << 16, REPLACEMENT_CHARACTER = 0xFFFD };

typedef enum { ENCODING_UTF8, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

typedef struct {
    const unsigned char *next, *end;
    Encoding encoding;
} Decoder;

static bool skip_mark(Decoder *decoder, const char *mark) {
    size_t size = strlen(mark);
    if ((size_t)(decoder->end - decoder->next) < size || memcmp(decoder->next, mark, size) != 0) return false;
    decoder->next += size;
    return true;
}

// Without a byte-order mark, UTF-16 shows in the zero bytes of its first two characters, which are ASCII in a program.
static Encoding detect_encoding(Decoder *decoder) {
    if (skip_mark(decoder, "\xFF\xFE")) return ENCODING_UTF16_LITTLE;
    if (skip_mark(decoder, "\xFE\xFF")) return ENCODING_UTF16_BIG;
    if (skip_mark(decoder, "\xEF\xBB\xBF") || decoder->end - decoder->next < 4) return ENCODING_UTF8;
    const unsigned char *first = decoder->next;
    if (first[0] && !first[1] && first[2] && !first[3]) return ENCODING_UTF16_LITTLE;
    if (!first[0] && first[1] && !first[2] && first[3]) return ENCODING_UTF16_BIG;
    return ENCODING_UTF8;
}

static int32_t next_utf16_unit(Decoder *decoder) {
    const unsigned char *bytes = decoder->next;
    if (decoder->end - bytes < 2) {
        decoder->next = decoder->end;
        return -1;
    }
    decoder->next += 2;
    return decoder->encoding == ENCODING_UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

// Returns a negative number for bytes that the encoding does not allow.
static int32_t next_code_point(Decoder *decoder) {
    if (decoder->encoding == ENCODING_UTF8) {
        int32_t c;
        utf8proc_ssize_t size = utf8proc_iterate(decoder->next, decoder->end - decoder->next, &c);
        decoder->next += size > 0 ? size : 1;
        return size > 0 ? c : -1;
    }
    int32_t high = next_utf16_unit(decoder);
    if (high < 0xD800 || high > 0xDFFF) return high;
    int32_t low = next_utf16_unit(decoder);
    if (high > 0xDBFF || low < 0xDC00 || low > 0xDFFF) return -1;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

// Most of any file needs no decoding.
static void copy_plain_ascii(Decoder *decoder, Buffer *text) {
    const unsigned char *start = decoder->next;
    while (decoder->next < decoder->end && *decoder->next && *decoder->next < 0x80 && *decoder->next != '\r')
        decoder->next++;
    buffer_add_bytes(text, (const char *)start, (size_t)(decoder->next - start));
}

static void skip_line_feed(Decoder *decoder) {
    Decoder ahead = *decoder;
    if (ahead.next < ahead.end && next_code_point(&ahead) == '\n') *decoder = ahead;
}

static void report_encoding(Span span, Encoding encoding, int32_t c, unsigned char byte) {
    if (c == 0) {
        diag_help(
            diag(DIAG_SOURCE_ENCODING, span, "this file holds a NUL character, so it is not UTF-8 or UTF-16 text"),
            "if it is a program, save it as UTF-8; write NUL in a string as `\\x00`");
    } else if (encoding == ENCODING_UTF8) {
        diag_help(diag(DIAG_SOURCE_ENCODING, span, "this file is not UTF-8: byte 0x%02X cannot stand here", byte),
                  "it may be in Latin-1 or a Windows code page; save it as UTF-8");
    } else {
        diag_help(diag(DIAG_SOURCE_ENCODING, span, "this file is UTF-16, but holds half of a character"),
                  "save it as UTF-8");
    }
}

static bool decode(Source *source, Decoder decoder) {
    Buffer text = {0};
    struct {
        Span span;
        int32_t c;
        unsigned char byte;
    } fault = {0};
    while (decoder.next < decoder.end) {
        if (decoder.encoding == ENCODING_UTF8) copy_plain_ascii(&decoder, &text);
        if (decoder.next == decoder.end) break;
        unsigned char byte = *decoder.next;
        int32_t c = next_code_point(&decoder);
        if (c == '\r') skip_line_feed(&decoder);
        utf8proc_uint8_t bytes[4];
        uint32_t size = (uint32_t)utf8proc_encode_char(c == '\r' ? '\n' : c > 0 ? c : REPLACEMENT_CHARACTER, bytes);
        if (c <= 0 && !fault.span.source) {
            fault.span = (Span){source, (uint32_t)text.size, (uint32_t)text.size + size};
            fault.c = c;
            fault.byte = byte;
        }
        buffer_add_bytes(&text, (const char *)bytes, size);
        if (c == '\n' && fault.span.source) break;
    }
    source->text = buffer_text(&text);
    source->size = (uint32_t)text.size;
    if (fault.span.source) report_encoding(fault.span, decoder.encoding, fault.c, fault.byte);
    return !fault.span.source;
}

static Source *new_source(const char *path) {
    path = arena_text(path, strlen(path));
    const char *slash = strrchr(path, '/');
    return NEW(Source, .path = path, .portable_path = slash ? slash + 1 : path);
}

Source *source_from_bytes(const char *path, const char *bytes, size_t size) {
    Source *source = new_source(path);
    if (size > LIMIT_SOURCE_SIZE) {
        diag_help(diag(DIAG_SOURCE_TOO_LARGE, (Span){source, 0, 0}, "this file is larger than %d MiB",
                       LIMIT_SOURCE_SIZE >> 20),
                  "split it into packages, or keep its data in a file and `load` that");
        return NULL;
    }
    const unsigned char *start = (const unsigned char *)(size ? bytes : "");
    Decoder decoder = {start, start + size, ENCODING_UTF8};
    decoder.encoding = detect_encoding(&decoder);
    return decode(source, decoder) ? source : NULL;
}

// Stops just past the limit, so that an endless file is refused too.
static bool read_bytes(FILE *file, Buffer *bytes) {
    char chunk[READ_CHUNK];
    for (size_t size; bytes->size <= LIMIT_SOURCE_SIZE && (size = fread(chunk, 1, sizeof chunk, file)) > 0;)
        buffer_add_bytes(bytes, chunk, size);
    return !ferror(file);
}

Source *source_read(const char *path) {
    Buffer bytes = {0};
    FILE *file = fopen(path, "rb");
    bool is_read = file && read_bytes(file, &bytes);
    int error = errno;
    if (file) fclose(file);
    if (is_read) return source_from_bytes(path, bytes.bytes, bytes.size);
    diag(DIAG_SOURCE_UNREADABLE, (Span){new_source(path), 0, 0}, "cannot read this file: %s", strerror(error));
    return NULL;
}

static int line_index(Source *source, uint32_t offset) {
    if (!source->line_starts.count) {
        VEC_PUSH(source->line_starts, 0);
        for (const char *end = source->text; (end = strchr(end, '\n'));)
            VEC_PUSH(source->line_starts, (uint32_t)(++end - source->text));
    }
    int low = 0, high = source->line_starts.count;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(source->line_starts.items[middle] <= offset ? &low : &high) = middle;
    }
    return low;
}

Span source_line_at(Source *source, uint32_t offset) {
    int line = line_index(source, offset);
    bool is_last = line + 1 == source->line_starts.count;
    return (Span){source, source->line_starts.items[line],
                  is_last ? source->size : source->line_starts.items[line + 1] - 1};
}

// Code points before an offset. Counts are kept for every block of bytes, as one line may hold a whole program.
static uint32_t characters_before(Source *source, uint32_t offset) {
    enum { BLOCK = 256 };
    if (!source->character_counts.count) VEC_PUSH(source->character_counts, 0);
    uint32_t block = offset / BLOCK, known = (uint32_t)source->character_counts.count - 1;
    if (block > known) block = known;
    uint32_t count = source->character_counts.items[block];
    for (uint32_t i = block * BLOCK; i < offset;) {
        count += (source->text[i++] & 0xC0) != 0x80;
        if (i % BLOCK == 0) VEC_PUSH(source->character_counts, count);
    }
    return count;
}

Position span_position(Span span) {
    if (!span.source || !span.source->text) return (Position){1, 1};
    int line = line_index(span.source, span.start);
    uint32_t line_start = characters_before(span.source, span.source->line_starts.items[line]);
    return (Position){line + 1, (int)(characters_before(span.source, span.start) - line_start) + 1};
}

const char *span_text(Span span) {
    return span.source && span.source->text ? arena_text(span.source->text + span.start, span.end - span.start) : "";
}

Name lasting_key(Span declaration, Name name) {
    const Source *source = declaration.source;
    return source ? name_of(arena_format("%s %d %u %s", source->path, source->serial, declaration.start, name)) : name;
}
