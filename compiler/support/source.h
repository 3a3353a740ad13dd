// Source files, and places in them.
#ifndef MOCHI_SUPPORT_SOURCE_H
#define MOCHI_SUPPORT_SOURCE_H

#include <stdbool.h>
#include <stdint.h>

#include "support/name.h"
#include "support/vec.h"

typedef struct {
    const char *path;          // as the user would write it; diagnostics show this
    const char *portable_path; // from the entry file's folder; built programs hold this
    const char *text;          // valid UTF-8 with LF line ends and no byte-order mark, ended by NUL
    uint32_t size;
    bool is_library; // part of the embedded standard library
    int serial;      // in a session, which may read one path twice: from 1, in the order of reading
    VEC(uint32_t) line_starts, character_counts; // filled when a position is first asked for
} Source;

typedef struct {
    Source *source;
    uint32_t start, end; // byte offsets
} Span;

typedef struct {
    int line, column; // from 1; the column counts code points
} Position;

// Both decode the file as it was saved. They report a diagnostic and return null when they cannot.
Source *source_read(const char *path);
Source *source_from_bytes(const char *path, const char *bytes, size_t size);

Position span_position(Span span);
const char *span_text(Span span);

// Stands for what is declared there, and is the same in every compilation of one session.
Name lasting_key(Span declaration, Name name);

// The line that holds a byte offset, without its line end.
Span source_line_at(Source *source, uint32_t offset);

// The empty spans at its two ends.
static inline Span span_start(Span span) { return (Span){span.source, span.start, span.start}; }
static inline Span span_end(Span span) { return (Span){span.source, span.end, span.end}; }

// From the start of one span to the end of another.
static inline Span span_between(Span first, Span last) { return (Span){first.source, first.start, last.end}; }

#endif
