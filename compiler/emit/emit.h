// Writes the IR as one C file, which includes only the runtime's headers. It defines `main`, or else a library's
// functions (interface/). By now every check, copy and count is a statement, so code/ prints the IR nearly as it is.
//
// All else is written on demand. The first mention of a type defines it, and the first mention of one of its helpers or
// of its descriptor declares that and queues its body (types/). So the file holds only what the program uses. It is
// built in parts, in the order that C needs, and a writer that finds something missing diverts to another part, writes
// it there, and goes on.
//
// A function named put_ writes a piece of a line, and one named write_ writes whole lines.
#ifndef MOCHI_EMIT_EMIT_H
#define MOCHI_EMIT_EMIT_H

#include <stdbool.h>

#define LIBRARY_HEADER_MARK                                                                                            \
    "// The C interface of a Mochi library. `mochi build --library` writes this file anew each time."

struct IrProgram;

typedef struct {
    bool traces_calls;    // wrap calls in MOCHI_TRACED, so that an error can show its chain
    bool line_directives; // for a debugger
    bool keeps_names;     // likewise, and the C will not meet the system's headers, so globals need no prefix
    bool portable_paths;  // name sources from the entry file's folder
    bool is_for_tcc;
    bool quotes_source; // each line of Mochi stands above its C, as a comment
    int sites_before;   // in a session: how many the earlier entries have
} EmitOptions;

const char *emit_c(struct IrProgram *program, EmitOptions options);
const char *emitted_header(void); // afterwards, if the program is a library; else null

#endif
