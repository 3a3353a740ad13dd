// Fields, indexes, slices and their optional forms.
#ifndef MOCHI_CHECK_EXPRESSIONS_ACCESS_H
#define MOCHI_CHECK_EXPRESSIONS_ACCESS_H

#include "check/checker.h"

Expr *check_field(const AstExpr *ast, Type *hint);
Expr *check_index(const AstExpr *ast);
Expr *check_slice(const AstExpr *ast);

Expr *access_field(Expr *object, AstName name, Span span);
Expr *access_index(Expr *object, Expr *index, Span span);
Expr *build_lookup(Expr *collection, Expr *key, Span span);
Expr *build_slice(Expr *object, Expr *from, Expr *to, Span span); // a bound may be null

Expr *as_collection(Expr *value); // as_value, and an anonymous record as a map
Type *loop_element(Expr *source); // of a list, string, table (its key) or `any`; reports anything else

// A read of `m[k]` is an optional, but the place `m[k]` holds the value itself.
Expr *as_place(Expr *read);

// `object?.rest`: the rest is checked between these two, on the value that the first returns.
typedef struct {
    Exprs statements;
    Expr *is_none;
} OptionalChain;
Expr *begin_optional_chain(OptionalChain *chain, Expr *object, const char *symbol);
Expr *end_optional_chain(OptionalChain *chain, Expr *result);

#endif
