#include "support/diag_excerpt.h"

#include <string.h>
#include <utf8proc.h>

#include "support/buffer.h"

enum { TAB_WIDTH = 4, LONGEST_EXCERPT = 160, BYTES_BEFORE_SPAN = 60 };

typedef struct {
    Buffer text;
    int columns;
} Line;

static bool steers_terminal(int32_t c) {
    bool reorders_text = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return reorders_text || utf8proc_category(c) == UTF8PROC_CATEGORY_CC;
}

static void add_visible(Line *line, const char *next, const char *end) {
    while (next < end) {
        int32_t c;
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)next, end - next, &c);
        if (c == '\t') {
            do buffer_add_char(&line->text, ' ');
            while (++line->columns % TAB_WIDTH);
        } else if (size < 0 || steers_terminal(c)) {
            buffer_add(&line->text, "\uFFFD");
            line->columns++;
        } else {
            buffer_add_bytes(&line->text, next, (size_t)size);
            line->columns += utf8proc_charwidth(c);
        }
        next += size > 0 ? size : 1;
    }
}

static void add_ellipsis(Line *line) {
    buffer_add(&line->text, "…");
    line->columns++;
}

static uint32_t character_start(const char *text, uint32_t offset) {
    while ((text[offset] & 0xC0) == 0x80) offset--;
    return offset;
}

Excerpt excerpt_of(Span span) {
    const char *text = span.source->text;
    Span whole = source_line_at(span.source, span.start), shown = whole;
    if (whole.end - whole.start > LONGEST_EXCERPT) {
        if (span.start - whole.start > BYTES_BEFORE_SPAN)
            shown.start = character_start(text, span.start - BYTES_BEFORE_SPAN);
        if (whole.end - shown.start > LONGEST_EXCERPT) shown.end = character_start(text, shown.start + LONGEST_EXCERPT);
    }
    uint32_t span_end = span.end < span.start ? span.start : span.end < shown.end ? span.end : shown.end;

    Line line = {0};
    if (shown.start > whole.start) add_ellipsis(&line);
    add_visible(&line, text + shown.start, text + span.start);
    int indent = line.columns;
    add_visible(&line, text + span.start, text + span_end);
    int width = line.columns - indent;
    add_visible(&line, text + span_end, text + shown.end);
    if (shown.end < whole.end) add_ellipsis(&line);
    return (Excerpt){buffer_text(&line.text), indent, width ? width : 1};
}

const char *printable_text(const char *text) {
    Line line = {0};
    add_visible(&line, text, text + strlen(text));
    return buffer_text(&line.text);
}

int display_width(const char *text) {
    Line line = {0};
    add_visible(&line, text, text + strlen(text));
    return line.columns;
}
