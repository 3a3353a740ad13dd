// Where each local is declared, and what it is called. Neither is known until the function has been written, so its
// body is first written with a gap for each mention. A local is then declared in the innermost braces that hold all
// its mentions, before the statement with the first; or by that statement, if it sets it.
#ifndef MOCHI_EMIT_CODE_LOCALS_H
#define MOCHI_EMIT_CODE_LOCALS_H

#include "emit/emitter.h"

void begin_locals(void);

void open_scope(void);
void close_scope(void);
void mark_statement(void); // one starts here

void put_local(Local *local);
void put_target(Local *local);          // as the start of a statement that sets it
void keep_for_whole_call(Local *local); // since something points to it

// Names the parameters and the locals. Then the body can be written out, with its gaps filled.
void name_locals(const IrFunction *function);
void put_body(void);

void put_declarator(const Local *local);

#endif
