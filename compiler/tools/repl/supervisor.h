// Lets a session outlive any failure. The process that the user started only waits; a worker does everything, and
// leaves a copy of itself behind before each step that may go wrong.
#ifndef MOCHI_TOOLS_REPL_SUPERVISOR_H
#define MOCHI_TOOLS_REPL_SUPERVISOR_H

#include <stdbool.h>
#include <sys/types.h>

// In memory that all the processes share.
typedef struct {
    pid_t supervisor, backup;
    int summons;    // the pipe that a backup waits on
    bool has_ended; // the worker meant to end
} Supervision;

// Returns in a new worker. In the process that called, it returns null once the session is over, with its status.
Supervision *start_worker(int *status);

// Returns true. If the worker dies before drop_backup, it returns again, with false, in the backup.
bool make_backup(Supervision *supervision);
void drop_backup(Supervision *supervision);

#endif
