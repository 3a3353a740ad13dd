// What the commands write on standard error.
#ifndef MOCHI_DRIVER_REPORT_H
#define MOCHI_DRIVER_REPORT_H

#include <stdarg.h>

#include "driver/options.h"

enum { EXIT_USAGE = 2 };

bool errors_go_to_terminal(void);

// For a failure that has no place in a source file. Returns false, for the caller to pass on.
bool report_failure(const char *format, ...) __attribute__((format(printf, 1, 2)));
void report_failure_list(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
void report_hint(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Prints and forgets the diagnostics so far. Returns whether the command may go on.
bool report_diagnostics(const Options *options);

#endif
