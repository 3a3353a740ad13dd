// The REPL. Each entry is compiled with libtcc and run in this process, where its top-level variables stay.
//
// history.c keeps the text of the entries that have run. All of it is checked again with each new one, so a session
// means what a file of the same statements would, but only the new entry becomes code (see flow/session.c). Before that
// runs, supervisor.c makes a copy of the process, which takes over if the entry fails in any way.
#ifndef MOCHI_TOOLS_REPL_H
#define MOCHI_TOOLS_REPL_H

// Returns the exit status.
int run_repl(const char *version);

#endif
