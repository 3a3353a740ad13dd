// Reads lines: from a terminal with libedit's editing, history and completion, where that library is installed.
#ifndef MOCHI_TOOLS_REPL_EDITOR_H
#define MOCHI_TOOLS_REPL_EDITOR_H

#include "support/buffer.h"

#include "support/name.h"
#include <stdbool.h>

typedef struct Editor Editor;

// The words that could stand for the last `*size` bytes of the line so far. Each starts with those bytes.
typedef Names Completer(const char *line, size_t *size, void *context);

Editor *open_editor(Completer *complete, void *context);
bool is_interactive(const Editor *editor);

// Nothing beyond the line is read, since the program may want it. A line is given with its end.
typedef enum { LINE_READ, LINE_INTERRUPTED, LINE_NONE_LEFT } LineOutcome;
LineOutcome read_line(Editor *editor, const char *prompt, Buffer *line);

#endif
