// Turns the typed tree into IR.
#ifndef MOCHI_LOWER_LOWER_H
#define MOCHI_LOWER_LOWER_H

#include "typed/typed.h"

typedef struct {
    bool checks_overflow; // debug mode
    bool runs_tests;
} LowerOptions;

struct IrProgram *lower_program(Program *program, LowerOptions options);

#endif
