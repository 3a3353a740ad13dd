#include "tools/format/writer.h"

#include "support/diag_excerpt.h"
#include "syntax/text.h"

enum { INDENT_WIDTH = 2 };

void write_gap(Writer *w, Gap gap, int indent) {
    w->gap = gap;
    w->indent = indent;
}

void write_text(Writer *w, const char *text) { buffer_add(&VEC_LAST(w->lines).code, text); }

static void copy_span(Writer *w, Span span) {
    buffer_add_bytes(&VEC_LAST(w->lines).code, text_at(span), span.end - span.start);
    w->offset = span.end;
}

static int line_ends_before(const Writer *w, uint32_t end) {
    int count = 0;
    for (uint32_t i = w->offset; i < end; i++) count += w->source->text[i] == '\n';
    return count;
}

static char last_character(const Writer *w) {
    Buffer code = VEC_LAST(w->lines).code;
    return code.size ? code.bytes[code.size - 1] : '\0';
}

// `T?` before `.name`, or `-` before `-x`, would be read as something else.
static bool would_fuse(char left, char right) {
    return (left == '?' && strchr(".[?", right)) || (left == right && (left == '-' || left == '.'));
}

static bool ends_line(Gap gap) { return gap == GAP_LINE || gap == GAP_PARAGRAPH; }

static void close_gap(Writer *w, uint32_t next) {
    if (ends_line(w->gap) || !w->lines.count) {
        bool follows_blank = w->gap == GAP_PARAGRAPH && line_ends_before(w, next) > 1;
        VEC_PUSH(w->lines, (Line){.indent = w->indent, .follows_blank = follows_blank});
    } else if (w->gap == GAP_SPACE || would_fuse(last_character(w), w->source->text[next])) {
        write_text(w, " ");
    }
    w->gap = GAP_NONE;
}

// The first comment before `end`, without the blanks that end its line. It is empty when there is none.
static Span next_comment(const Writer *w, uint32_t end) {
    const char *text = w->source->text;
    for (uint32_t start = w->offset; start < end; start++) {
        if (text[start] == '/' && text[start + 1] == '*')
            return (Span){w->source, start, (uint32_t)(strstr(text + start + 2, "*/") + 2 - text)};
        if (text[start] != '#' && (text[start] != '/' || text[start + 1] != '/')) continue;
        uint32_t stop = start + (uint32_t)strcspn(text + start, "\n");
        while (strchr(" \t\f", text[stop - 1])) stop--;
        return (Span){w->source, start, stop};
    }
    return (Span){w->source, end, end};
}

static bool is_block_comment(Span comment) { return text_starts_with(text_at(comment), "/*"); }

static void write_leading_comment(Writer *w, Span comment) {
    if (!ends_line(w->gap)) w->gap = GAP_LINE;
    close_gap(w, comment.start);
    copy_span(w, comment);
    w->gap = is_block_comment(comment) && text_next_character(comment) != '\n' ? GAP_SPACE : GAP_PARAGRAPH;
}

static void write_trailing_comment(Writer *w, Span comment) {
    if (is_block_comment(comment)) {
        bool follows_bracket = last_character(w) == '(' || last_character(w) == '[';
        if (!follows_bracket) write_text(w, " ");
        copy_span(w, comment);
        if (follows_bracket && w->gap == GAP_NONE) w->gap = GAP_SPACE;
    } else {
        VEC_LAST(w->lines).comment = span_text(comment);
        w->offset = comment.end;
        if (!ends_line(w->gap)) w->gap = GAP_LINE;
    }
}

void write_comments(Writer *w, uint32_t end) {
    for (Span comment; (comment = next_comment(w, end)).start < end;) {
        if (!w->lines.count || line_ends_before(w, comment.start))
            write_leading_comment(w, comment);
        else
            write_trailing_comment(w, comment);
    }
}

const Line *write_up_to(Writer *w, Span next) {
    if (w->offset < next.start || w->gap != GAP_NONE || !w->lines.count ||
        would_fuse(last_character(w), *text_at(next))) {
        write_comments(w, next.start);
        close_gap(w, next.start);
        w->offset = next.start;
    }
    return &VEC_LAST(w->lines);
}

void write_token(Writer *w, Span token) {
    write_up_to(w, token);
    copy_span(w, token);
}

static bool aligns_with(Line *above, Line *line) {
    return above->comment && line->comment && !line->follows_blank && line->indent == above->indent &&
           !strchr(buffer_text(&above->code), '\n') && !strchr(buffer_text(&line->code), '\n');
}

static int code_width(Line *line) { return line->comment ? display_width(buffer_text(&line->code)) : 0; }

static void add_line(Buffer *out, Line *line, int width) {
    buffer_format(out, "%s%*s%s", line->follows_blank ? "\n" : "", INDENT_WIDTH * line->indent, "",
                  buffer_text(&line->code));
    if (line->comment) buffer_format(out, "%*s %s", width - code_width(line), "", line->comment);
    buffer_add_char(out, '\n');
}

// The comments that end neighbouring lines start in one column.
void writer_finish(Writer *w, Buffer *out) {
    write_gap(w, w->lines.count ? GAP_PARAGRAPH : GAP_LINE, 0);
    write_comments(w, w->source->size);
    Line *lines = w->lines.items;
    for (int first = 0, end; first < w->lines.count; first = end) {
        int width = code_width(&lines[first]);
        for (end = first + 1; end < w->lines.count && aligns_with(&lines[end - 1], &lines[end]); end++)
            if (code_width(&lines[end]) > width) width = code_width(&lines[end]);
        for (int i = first; i < end; i++) add_line(out, &lines[i], width);
    }
}
