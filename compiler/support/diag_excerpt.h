// One line of source with a span underlined, as a terminal will show it.
#ifndef MOCHI_SUPPORT_DIAG_EXCERPT_H
#define MOCHI_SUPPORT_DIAG_EXCERPT_H

#include "support/source.h"

typedef struct {
    const char *text;  // tabs expanded, and cut around the span when the line is long
    int indent, width; // of the underline, in columns
} Excerpt;

// A span over several lines is underlined to the end of its first.
Excerpt excerpt_of(Span span);

// The text with the characters that would steer a terminal replaced.
const char *printable_text(const char *text);

// The columns that it takes.
int display_width(const char *text);

#endif
