// A function of the library that gives a list can also give its elements one at a time. It does so by having a
// companion in the same package, named with `_stream`, which takes the same arguments and one more:
//
//     export fun lines(path: string): list<string>
//     fun lines_stream(path: string, checks_first: bool): Lines
//     type Lines { …  fun advance(): bool  fun take(): string }
//
// A `for`, or the first `from` of a query, then calls `advance` and `take` in turn, and never makes the list.
// `checks_first` is true when the loop may have an effect or stop early, so that a source whose errors must come before
// anything else, as those of `load` do, should find them now.
#ifndef MOCHI_TYPED_STREAM_H
#define MOCHI_TYPED_STREAM_H

#include "typed/typed.h"

typedef struct Stream {
    Function *open, *advance, *take;
} Stream;

static inline bool is_streamed_call(const Expr *expr) { return expr->kind == EXPR_CALL && expr->function->stream; }

// A stream of `any` that was made one `any`, as by a `load` without a type, is walked as the list that it is.
static inline Expr *as_stream_if_one(Expr *source) {
    Expr *inner = source->kind == EXPR_CONVERT && source->type->kind == TYPE_ANY ? source->operands.items[0] : source;
    return is_streamed_call(inner) && inner->type->element->kind == TYPE_ANY ? inner : source;
}

#endif
