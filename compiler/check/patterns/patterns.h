// Patterns, in `match`, `let` and `for`.
//
// Variants, records and literals of a known type become patterns of the typed tree, which are checked for missing cases
// and lowered to a decision tree. Everything else is *unpacked* into a test and bindings: `[a, ...rest]` becomes the
// guard `len(x) >= 1`, with `a` as `x[0]` and `rest` as `x[1:]`.
#ifndef MOCHI_CHECK_PATTERNS_H
#define MOCHI_CHECK_PATTERNS_H

#include "check/checker.h"

typedef struct {
    const AstName *name;
    Expr *value; // pure
} Binding;

typedef struct {
    bool is_refutable; // in a match, where a bare name may be a variant
    Expr *test;        // null when it always matches
    VEC(Binding) bindings;
} Unpacking;

Expr *check_match(const AstExpr *ast, Type *hint); // a hint of unit says that the value is not used

AstArms without_alternatives(AstArms arms);
Pattern *check_pattern(const AstPattern *ast, Type *type, Unpacking *unpacking);
void unpack(const AstPattern *ast, Expr *value, Unpacking *unpacking);
Pattern *present_pattern(Type *optional, Pattern *part);
int find_variant(Type *sum, Name name); // or -1
bool is_none_pattern(const AstPattern *ast);
bool matches_anything(const AstPattern *ast, Type *type);

#endif
