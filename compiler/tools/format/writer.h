// Copies tokens from a source into lines, and carries along the comments that lie between them.
#ifndef MOCHI_TOOLS_FORMAT_WRITER_H
#define MOCHI_TOOLS_FORMAT_WRITER_H

#include "support/buffer.h"
#include "support/source.h"

// What goes before the next token.
typedef enum {
    GAP_NONE,
    GAP_SPACE,
    GAP_LINE,
    GAP_PARAGRAPH, // a new line, after a blank one if the source has any there
} Gap;

typedef struct {
    int indent; // in levels
    bool follows_blank;
    Buffer code;
    const char *comment; // at the end of the code
} Line;

typedef struct {
    Source *source;
    uint32_t offset; // everything before it has been written
    VEC(Line) lines;
    Gap gap;
    int indent; // of the next line, whether the gap starts it or a comment forces it
} Writer;

void write_gap(Writer *w, Gap gap, int indent);

// Writes the comments before an offset. Whatever else lies there is dropped.
void write_comments(Writer *w, uint32_t end);

// Writes all that goes before a span, and returns the line that it will start on.
const Line *write_up_to(Writer *w, Span next);

void write_token(Writer *w, Span token);

// Adds text straight after the last token, ahead of any comment.
void write_text(Writer *w, const char *text);

void writer_finish(Writer *w, Buffer *out);

#endif
