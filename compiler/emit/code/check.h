// The checks for overflow and for an index out of range.
#ifndef MOCHI_EMIT_CODE_CHECK_H
#define MOCHI_EMIT_CODE_CHECK_H

#include "emit/emitter.h"

bool is_index_expression(const Instr *check);
void put_index_check(const Instr *check);
void write_check(const Instr *check, Local *result);
bool checks_before_writing(const Instr *check);

#endif
