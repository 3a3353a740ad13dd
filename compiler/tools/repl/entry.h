// What can be done with the text of one entry. Each function works in a compilation of its own, and prints its errors.
#ifndef MOCHI_TOOLS_REPL_ENTRY_H
#define MOCHI_TOOLS_REPL_ENTRY_H

#include "support/buffer.h"
#include "tools/repl/history.h"

// `name` stands for the text in diagnostics.
void run_entry(History *history, const char *name, Buffer text);
void run_file(History *history, const char *path); // or a folder
void print_type(const History *history, const char *name, Buffer text);

// What could end the text, in order. They are in the compilation that was at work.
Names names_that_could_follow(const History *history, const char *text);

typedef enum {
    TEXT_WHOLE, // or wrong already
    TEXT_UNFINISHED,
    TEXT_IN_BRACKETS,
} TextState;
TextState state_of_text(Buffer text);

#endif
