// Messages on standard error that are about the machine or the command, and not about a place in a program.
//
// The stages up to emit/ never print or write a file: they return text and record diagnostics. This folder is how the
// parts after them reach the terminal and the disk.
#ifndef MOCHI_SYSTEM_REPORT_H
#define MOCHI_SYSTEM_REPORT_H

#include <stdarg.h>
#include <stdbool.h>

bool errors_go_to_terminal(void);
bool errors_use_colour(void);

// For a failure that has no place in a source file. Returns false, for the caller to pass on.
bool report_failure(const char *format, ...) __attribute__((format(printf, 1, 2)));
void report_failure_list(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
void report_hint(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
