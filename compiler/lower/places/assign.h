// Assignments. One whose value is an update of its own place changes that place and copies nothing:
//
//     names = append(names, name)    // a push
//     text = text + line             // grows `text` where it is
//
// That is right only if no other operand changes the place meanwhile, which most of this file is there to tell.
#ifndef MOCHI_LOWER_PLACES_ASSIGN_H
#define MOCHI_LOWER_PLACES_ASSIGN_H

#include "lower/lowering.h"

void lower_assignment(const Expr *expr);

#endif
