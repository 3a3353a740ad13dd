// Which stage is under way: for `-v`, for the status line of a long build, and for the report of a crash.
#ifndef MOCHI_SYSTEM_PROGRESS_H
#define MOCHI_SYSTEM_PROGRESS_H

#include <stdint.h>

#include <stdbool.h>

// Prints each stage with its time as it ends.
void progress_show_times(void);

// On a terminal, shows the current stage once the work has taken long enough to notice.
void progress_show_status(void);

// Ends the current stage and begins the next, whose name must be static.
void progress_stage(const char *name);

// Ends the current stage and clears the status line, as is needed before other output.
void progress_pause(void);

// Null between stages.
const char *progress_current(void);

bool progress_is_verbose(void);

// From some moment, for time limits.
int64_t steady_milliseconds(void);

#endif
