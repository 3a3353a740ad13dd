// What conditions and assignments have shown about optionals and `any`.
//
//     if node.next != none { print(node.next.value) }
//
// The test adds a *fact* about the path `node.next` to the list that holds in the branch, and each read of that path is
// unwrapped. A narrowed read is still tested when the program runs, so a change that is not seen here gives an error
// and nothing worse.
//
// A fact that something *may* have ended, such as a call that writes into `node`, becomes doubtful. The path then reads
// as `m[k]` does: it is `none` where that can be shown or tested, and unwraps by itself where it is used as a value.
#ifndef MOCHI_CHECK_INFERENCE_NARROW_H
#define MOCHI_CHECK_INFERENCE_NARROW_H

#include "check/checker.h"

// Adds that the path is present or, for an `any`, that it holds this type.
Narrowing *with_narrowing(Narrowing *narrowed, const Expr *path, Type *type);

Narrowing *shared_narrowings(Narrowing *a, Narrowing *b); // where two branches meet
Narrowing *narrowings_for_closure(Narrowing *narrowed);
Narrowing *narrowings_kept_since(Narrowing *narrowed, int narrowings_lost);
Narrowing *enter_loop_narrowings(const void *loop);
void leave_loop_narrowings(const void *loop, Narrowing *at_entry, int narrowings_lost);
void leave_query_narrowings(const void *query, Narrowing *at_entry, int narrowings_lost); // only doubts what is lost

// These apply what holds here to a read, and take that off again.
Expr *narrowed(Expr *read);
Expr *unnarrowed(Expr *read);

// These drop the facts that may no longer hold.
void note_assignment(const Expr *place, Type *value);
void note_call(Expr *call); // also of `push` and its kin

#endif
