// C names: as close to the user's as C allows, and never the same for two things.
#ifndef MOCHI_EMIT_NAMES_H
#define MOCHI_EMIT_NAMES_H

#include "emit/emitter.h"

void reserve_c_words(void);
const char *global_name(const char *wanted);
const char *derived_name(const char *base, const char *suffix);
const char *member_name(Table *members, const char *wanted);
const char *exact_name(Table *taken, const char *wanted); // of any length, and changed only where C needs that
void keep_name(const char *name);                         // from all the others
void keep_local_name(const char *name);                   // from globals
Name local_name(const char *wanted, bool is_users);       // safe in C, but perhaps taken
const char *variable_name(const Local *global);
const char *in_capitals(const char *name);
const char *tag_name(const char *sum, const char *variant); // wanted, and perhaps taken
const char *function_name(IrFunction *function);

#endif
