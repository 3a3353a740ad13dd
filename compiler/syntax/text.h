// Small questions about the source text under a span.
#ifndef MOCHI_SYNTAX_TEXT_H
#define MOCHI_SYNTAX_TEXT_H

#include <string.h>

#include "support/source.h"

static inline const char *text_at(Span span) { return span.source->text + span.start; }
static inline const char *text_after(Span span) { return span.source->text + span.end; }

static inline bool text_starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static inline bool text_is(Span span, const char *text) {
    return span.end - span.start == strlen(text) && memcmp(text_at(span), text, strlen(text)) == 0;
}

// Whether it is one of the words of a list such as " ( [ { ", which has a space on both sides of each.
static inline bool text_is_one_of(Span span, const char *words) {
    size_t size = span.end - span.start;
    for (const char *word = words + 1; *word; word = strchr(word, ' ') + 1)
        if (strncmp(word, text_at(span), size) == 0 && word[size] == ' ') return true;
    return false;
}

static inline bool text_between_holds(Span before, Span after, char c) {
    return after.start > before.end && memchr(text_after(before), c, after.start - before.end);
}

// The first character after the span on its line that is not blank.
static inline char text_next_character(Span span) { return text_after(span)[strspn(text_after(span), " \t")]; }

#endif
