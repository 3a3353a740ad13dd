// A library as C sees it: a header, and the functions that it declares.
//
// The header names types in its own way (public_types.c), and lays them out as the library does. Each function is an
// Operation, from which both its prototype and its definition are written: one for each export, and several for each
// type (operations.c).
#ifndef MOCHI_EMIT_INTERFACE_INTERFACE_H
#define MOCHI_EMIT_INTERFACE_INTERFACE_H

#include "emit/emitter.h"

void plan_interface(void); // before anything else takes a name
void write_interface(void);
const char *interface_header(void);

#endif
