#include "syntax/comments.h"

#include "syntax/text.h"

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

const char *blank_comments(Span text) {
    char *code = arena_text(text_at(text), text.end - text.start);
    for (char *next = code; next && (next = strpbrk(next, "\"#/"));) {
        if (*next == '"')
            next = skip_string(next);
        else if (*next == '#' || next[1] == '/' || next[1] == '*')
            next = blank_comment(next);
        else
            next++;
    }
    return code;
}
