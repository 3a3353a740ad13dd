// Makes every copy, move, borrow and drop explicit. Strings, lists, tables and boxes are shared by counting, and one is
// copied only when it is written while it has another owner. So a needless count costs more than an increment: it can
// turn a write in place into a copy of a whole list.
//
//     xs = with_item(xs, 1)    // xs is moved into the call, which then appends in place
//
// The stage finds which failures can be caught (unwind.c), which parameters a function should own (wants.c), which
// locals need no count (borrow.c) and where each owner is last used (liveness.c). Then count.c adds the retains and
// releases.
#ifndef MOCHI_OWN_OWN_H
#define MOCHI_OWN_OWN_H

#include <stdbool.h>

struct IrProgram;

// Without `economise` every read is a counted copy: slow, and plainly right, to test the economies against.
void insert_ownership(struct IrProgram *program, bool economise);

#endif
