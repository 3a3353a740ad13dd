#include "syntax/comments.h"

#include "support/buffer.h"
#include "syntax/text.h"

#include <string.h>

// Returns null for a string in `"""` that is never closed. One in `"` ends with its line at the latest.
static char *skip_string(char *quote) {
    if (text_starts_with(quote, "\"\"\"")) {
        char *close = strstr(quote + 3, "\"\"\"");
        return close ? close + 3 : NULL;
    }
    char *next = quote + 1;
    while (*(next += strcspn(next, "\"\\\n")) == '\\') next += next[1] && next[1] != '\n' ? 2 : 1;
    return next + (*next == '"');
}

// Returns null for a comment that is never closed, which is left for the recognizer to report.
static char *blank_comment(char *start) {
    bool is_block = text_starts_with(start, "/*");
    char *end = is_block ? strstr(start + 2, "*/") : start + strcspn(start, "\n");
    if (!end) return NULL;
    if (is_block) end += 2;
    for (; start < end; start++)
        if (*start != '\n') *start = ' ';
    return end;
}

static char *blank_string(char *quote) {
    char *end = skip_string(quote);
    for (char *inside = quote + 1; end && inside < end - (end[-1] == '"'); inside++)
        if (*inside != '\n') *inside = ' ';
    return end;
}

static const char *blanked(Span text, char *(*pass_string)(char *quote)) {
    char *code = arena_text(text_at(text), text.end - text.start);
    for (char *next = code; next && (next = strpbrk(next, "\"#/"));) {
        if (*next == '"')
            next = pass_string(next);
        else if (*next == '#' || next[1] == '/' || next[1] == '*')
            next = blank_comment(next);
        else
            next++;
    }
    return code;
}

const char *blank_comments(Span text) { return blanked(text, skip_string); }
const char *blank_comments_and_strings(Span text) { return blanked(text, blank_string); }

static const char *comment_text(const char *slashes) {
    const char *start = slashes + strspn(slashes, "/");
    start += *start == ' ';
    return arena_text(start, strcspn(start, "\n"));
}

static bool is_first_declared_on_line(Span name, Span line) {
    return !memchr(name.source->text + line.start, '{', name.start - line.start) &&
           !memchr(name.source->text + line.start, ':', name.start - line.start);
}

const char *comment_of(Span name) {
    const char *text = name.source->text, *above = "";
    Span line = source_line_at(name.source, name.start);
    if (!is_first_declared_on_line(name, line)) return "";
    for (Span earlier = line; earlier.start;) {
        earlier = source_line_at(name.source, earlier.start - 1);
        const char *start = text + earlier.start + strspn(text + earlier.start, " \t");
        if (strncmp(start, "//", 2) != 0) break;
        above = arena_format("%s%s%s", comment_text(start), *above ? "\n" : "", above);
    }
    bool is_quoted = false;
    for (uint32_t at = name.end; !*above && at < line.end; at++) {
        at += is_quoted && text[at] == '\\' ? 2 : 0;
        is_quoted ^= text[at] == '"';
        if (!is_quoted && strncmp(text + at, "//", 2) == 0) return comment_text(text + at);
    }
    return above;
}

const char *comment_of_file(Source *source) {
    const char *line = source->text;
    if (text_starts_with(line, "#!")) line += strcspn(line, "\n");
    line += strspn(line, "\n");
    Buffer comment = {0};
    for (; text_starts_with(line, "//"); line += *line == '\n') {
        buffer_format(&comment, "%s%s", comment.size ? "\n" : "", comment_text(line));
        line += strcspn(line, "\n");
    }
    return *line == '\n' || text_starts_with(line, "package ") ? buffer_text(&comment) : "";
}
