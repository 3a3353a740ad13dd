// Errors and warnings about the user's program. They are collected, then printed together in source order.
#ifndef MOCHI_SUPPORT_DIAG_H
#define MOCHI_SUPPORT_DIAG_H

#include "support/name.h"
#include "support/source.h"

// A row of codes/*.def is DIAGNOSTIC(NAME, "E0101", SEVERITY, "what `mochi explain` prints").
typedef enum {
#define DIAGNOSTIC(name, code, severity, explanation) DIAG_##name,
#include "support/codes/all.def"
#undef DIAGNOSTIC
    DIAG_CODE_COUNT
} DiagCode;

typedef enum {
    SEVERITY_ERROR,
    SEVERITY_SUSPECT, // a warning that signals a likely wrong result, which `mochi run` shows too
    SEVERITY_LINT,
} Severity;

typedef struct Diag Diag;

// A span whose source has no text stands for the file as a whole.
Diag *diag(DiagCode code, Span span, const char *format, ...) __attribute__((format(printf, 3, 4)));

// Adds a second span, such as "declared here".
void diag_label(Diag *diag, Span span, const char *format, ...) __attribute__((format(printf, 3, 4)));

// Says how to fix it.
void diag_help(Diag *diag, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Gives a help as an edit, for editors to offer: the text that should stand in place of the span.
void diag_fix(Diag *diag, Span span, const char *format, ...) __attribute__((format(printf, 3, 4)));

// The help and the fix for a word in the diagnostic's span that should be another.
void diag_meant(Diag *diag, const char *written, const char *meant);

// Adds "did you mean" when one of the candidates is close to what was written.
bool diag_suggest(Diag *diag, const char *written, Names candidates);

int diag_error_count(void);

// Takes back everything reported since a mark, for attempts that will be made again.
int diag_mark(void);
void diag_rewind(int mark);

// For a session, which has shown them before: takes back the warnings about its first sources.
void diag_forget_warnings(int last_serial);

// Says that the compiler itself is at fault and how to report it, then ends the process.
_Noreturn void internal_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
