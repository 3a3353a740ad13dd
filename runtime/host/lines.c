#include "lines.h"

#include "../core/threads.h"
#include "streams.h"

#include <string.h>

static const char LINES_UTF8_MARK[] = "\xEF\xBB\xBF";

static char lines_wide_order(const char *bytes, size_t size) {
    if (size < 2) return 0;
    return memcmp(bytes, "\xFF\xFE", 2) == 0 ? 'L' : memcmp(bytes, "\xFE\xFF", 2) == 0 ? 'B' : 0;
}

static size_t lines_mark_size(const char *bytes, size_t size) {
    return lines_wide_order(bytes, size) ? 2 : size >= 3 && memcmp(bytes, LINES_UTF8_MARK, 3) == 0 ? 3 : 0;
}

static uint32_t lines_unit(const char *bytes, char order) {
    return (uint32_t)(uint8_t)bytes[order == 'L'] << 8 | (uint8_t)bytes[order != 'L'];
}

// Returns how many bytes it has taken, which leaves out half a character unless the text ends there.
static size_t lines_narrow(mochi_buffer *out, const char *bytes, size_t size, char order, bool is_last) {
    size_t at = 0;
    for (; at + 2 <= size; at += 2) {
        uint32_t unit = lines_unit(bytes + at, order);
        bool is_high = unit >> 10 == 0x36;
        if (is_high && at + 4 > size && !is_last) break;
        if (is_high && at + 4 <= size && lines_unit(bytes + at + 2, order) >> 10 == 0x37)
            unit = 0x10000 + ((unit & 0x3FF) << 10 | (lines_unit(bytes + (at += 2), order) & 0x3FF));
        mochi_buffer_add_code_point(out, unit);
    }
    return at;
}

mochi_str mochi_text_decode(const char *bytes, size_t size) {
    size_t mark = lines_mark_size(bytes, size);
    char order = lines_wide_order(bytes, size);
    if (!order) return size ? mochi_str_from_bytes(bytes + mark, size - mark) : MOCHI_EMPTY_STR;
    mochi_buffer text = {0};
    lines_narrow(&text, bytes + mark, size - mark, order, true);
    return mochi_buffer_into_str(&text);
}

static void lines_drop_front(mochi_buffer *buffer, size_t size) {
    if (size) memmove(buffer->bytes, buffer->bytes + size, buffer->size -= size);
}

static void lines_decode(mochi_lines *lines) {
    mochi_buffer *wide = &lines->undecoded;
    lines_drop_front(wide,
                     lines_narrow(&lines->bytes, wide->bytes, wide->size, lines->wide_order, lines->is_exhausted));
}

static bool lines_read(mochi_lines *lines) {
    lines_drop_front(&lines->bytes, lines->consumed);
    lines->consumed = 0;
    mochi_int size = mochi_read_block(lines->stream, lines->wide_order ? &lines->undecoded : &lines->bytes);
    lines->is_exhausted = size == 0;
    if (size >= 0 && lines->wide_order) lines_decode(lines);
    return size >= 0;
}

// Output is flushed first, so that a prompt shows before the wait for its answer.
bool mochi_lines_fill(mochi_lines *lines) {
    if (lines->stream != MOCHI_OS_STDIN) return lines_read(lines);
    mochi_output_flush_all();
    MOCHI_MAY_BLOCK();
    return lines_read(lines);
}

static bool lines_may_be_in_mark(const mochi_lines *lines) {
    size_t size = lines->bytes.size;
    if (!size || (size == 1 && (uint8_t)lines->bytes.bytes[0] >= 0xFE)) return true;
    return size < 3 && memcmp(lines->bytes.bytes, LINES_UTF8_MARK, size) == 0;
}

static bool lines_begin(mochi_lines *lines) {
    while (!lines->is_exhausted && lines_may_be_in_mark(lines))
        if (!mochi_lines_fill(lines)) return false;
    lines->has_begun = true;
    lines->wide_order = lines_wide_order(lines->bytes.bytes, lines->bytes.size);
    lines->consumed = lines_mark_size(lines->bytes.bytes, lines->bytes.size);
    if (!lines->wide_order) return true;
    mochi_buffer_add(&lines->undecoded, lines->bytes.bytes + lines->consumed, mochi_lines_available(lines));
    lines->bytes.size = lines->consumed = 0;
    lines_decode(lines);
    return true;
}

bool mochi_lines_prepare(mochi_lines *lines) {
    if (!lines->has_begun && !lines_begin(lines)) return false;
    while (!mochi_lines_available(lines) && !lines->is_exhausted)
        if (!mochi_lines_fill(lines)) return false;
    return true;
}

bool mochi_lines_take(mochi_lines *lines, mochi_str *line) {
    *line = MOCHI_EMPTY_STR;
    if (!mochi_lines_available(lines) && !mochi_lines_prepare(lines)) return false;
    size_t size = 0;
    const char *end = NULL;
    while (size < mochi_lines_available(lines)) {
        const char *start = lines->bytes.bytes + lines->consumed;
        end = memchr(start + size, '\n', mochi_lines_available(lines) - size);
        size = end ? (size_t)(end - start) : mochi_lines_available(lines);
        if (end) break;
        while (size == mochi_lines_available(lines) && !lines->is_exhausted)
            if (!mochi_lines_fill(lines)) return false;
    }
    if (!size && !end) return true;
    const char *start = lines->bytes.bytes + lines->consumed;
    lines->consumed += size + (end != NULL);
    *line = mochi_str_from_bytes(start, size - (size && start[size - 1] == '\r'));
    return true;
}
