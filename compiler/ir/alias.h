// Which statements and values can touch the same memory.
//
// Two roots that are spelt differently can be one variable only if they have the same type and both are reached
// through pointers. That holds because a pointer into a variable's inside is passed only to a callee that cannot
// reach the variable in another way.
#ifndef MOCHI_IR_ALIAS_H
#define MOCHI_IR_ALIAS_H

#include "ir/ir.h"

// The ways in which two paths may be related; 0 when they are apart, and both when they may be the same.
enum { PATH_ENCLOSES = 1, PATH_INSIDE = 2 };
unsigned path_relation(const Value *a, const Value *b);

// Whether `path` is certainly `prefix`, or inside it.
bool starts_with(const Value *path, const Value *prefix);

// Whether the value may depend on what is in the path.
bool value_reads(const Value *value, const Value *path);

// Whether the statement, apart from those that it holds, may alter the value. Unsharing alters none.
bool instr_alters(const Instr *instr, const Value *value);

// Whether it may alter the value or move the memory that holds it.
bool instr_disturbs(const Instr *instr, const Value *value);

// Whether it may leave the object in the path with another owner.
bool instr_may_share(const Instr *instr, const Value *path);

#endif
