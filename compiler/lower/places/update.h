// Appends, joins and slices are changes to one operand, their base. Where the result is assigned back to the base,
// the change is made there. Elsewhere it is made to a copy, which costs nothing when the base is not needed again.
//
//     xs = xs + [1]        // changes xs
//     let ys = xs + [1]    // changes a copy, or xs itself if this is its last use
#ifndef MOCHI_LOWER_PLACES_UPDATE_H
#define MOCHI_LOWER_PLACES_UPDATE_H

#include "lower/lowering.h"

Value *lower_update(const Expr *expr);

bool is_join(const Expr *expr); // of strings or lists
bool is_append(const Expr *expr);
bool is_dynamic_sum(const Expr *expr);  // `+` on `any`, which may turn out to be a join
bool always_finishes(const Expr *expr); // no operand is of type `never`

typedef enum { PART_WHOLE, PART_ITEM, PART_BOUND, PART_ADDEND } UpdatePartKind;

// The operands of a whole chain, in order: strings or lists, single items, a slice's bounds, or what is added to an
// `any`.
typedef struct {
    Exprs exprs;
    VEC(UpdatePartKind) kinds;
} UpdateParts;

UpdateParts update_parts(const Expr *expr);

// Changes the path `base`, which stands for the part at `base_index`, into the result. `values` are those of the parts.
void apply_update(UpdateParts parts, Values values, int base_index, Value *base);

// The result as a new value. With `replaces_base`, a first string is likely to die, and so worth appending to.
Value *updated_copy(const Expr *expr, UpdateParts parts, Values values, bool replaces_base);

#endif
