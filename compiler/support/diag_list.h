// What diag.c collects and diag_print.c shows.
#ifndef MOCHI_SUPPORT_DIAG_LIST_H
#define MOCHI_SUPPORT_DIAG_LIST_H

#include "support/diag.h"

typedef struct {
    const char *code;
    Severity severity;
    const char *explanation;
} DiagInfo;

extern const DiagInfo diag_infos[DIAG_CODE_COUNT];

typedef struct {
    Span span;
    const char *message;
} DiagLabel;

typedef struct {
    Span span;
    const char *replacement;
} DiagFix;

struct Diag {
    DiagCode code;
    Span span;
    const char *message;
    VEC(DiagLabel) labels;
    VEC(const char *) helps;
    VEC(DiagFix) fixes; // each is one way to mend it
    int sequence;       // how many were reported before it
    int errors_so_far;  // it included
};

typedef struct DiagList {
    Diag **items;
    int count, capacity;
} Diags;

// In the order of reporting.
Diags diag_reported(void);

// Those that are at least this severe, in source order and each once.
Diags diag_select(Severity mildest);

#endif
