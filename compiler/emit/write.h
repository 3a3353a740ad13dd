// Formatted output of C.
#ifndef MOCHI_EMIT_WRITE_H
#define MOCHI_EMIT_WRITE_H

#include "emit/emitter.h"

// Besides %s, %d, %c and %%, a format knows
//   %v a Value, and %o one in brackets if it needs them;  %a its address;  %i a constant as an initialiser;
//   %l a Local, and %L one that the statement starts with and sets;  %t a Type's C name;
//   %D the address of its descriptor;  %q a Name or C string as a C string literal.
void emit(const char *format, ...);
void emit_line(const char *format, ...);        // on a line of its own, indented by the braces so far
const char *emit_text(const char *format, ...); // into a string; not for a function's own locals
void begin_line(void);
void put_space_or_break(void); // in a long line that someone will read
void quote_source(Span span);  // if that is wanted, and its line is not the last that was quoted
void put_quoted(const char *bytes, size_t size);
void write_comment(const char *text); // of any number of lines, which stay a comment whatever they hold

// What is written between divert and finish_diversion goes to the end of a part. Diversions nest, and the inner one
// finishes first, so a definition lands after those that it needs.
typedef struct {
    Buffer *out;
    int depth;
    Span span;
} Diversion;
Diversion divert(void);
void finish_diversion(Diversion diversion, Part part);

// Has `write` called after the last function, when no other definition is half written.
void defer(void (*write)(void *subject, int detail), void *subject, int detail);

#endif
