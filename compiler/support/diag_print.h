// Shows the collected diagnostics, for people or for tools.
#ifndef MOCHI_SUPPORT_DIAG_PRINT_H
#define MOCHI_SUPPORT_DIAG_PRINT_H

#include <stdio.h>

#include "support/diag.h"

typedef struct {
    Severity mildest; // SEVERITY_ERROR shows errors alone, SEVERITY_LINT everything
    bool colour;
    bool json; // one object a line
} DiagStyle;

// Prints them in source order, each once, and returns how many it printed.
int diag_print_all(FILE *out, DiagStyle style);

// Prints the explanation of a code such as "E0101". Returns false when there is no such code.
bool diag_explain(FILE *out, const char *code);

// Prints each code with the first sentence of its explanation.
void diag_list_codes(FILE *out);

#endif
