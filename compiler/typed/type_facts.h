// What flow/ finds out about a type from all of its uses in one program.
#ifndef MOCHI_TYPED_TYPE_FACTS_H
#define MOCHI_TYPED_TYPE_FACTS_H

#include "types/type.h"

// From now on every function type has each in-out parameter that it could have, and consumes none, and every table
// keeps its order. So the values of one compilation suit any other that does the same.
void assume_every_use(void);
uint64_t writable_mask_of(const Type *type); // of a function type or `any`: the parameters that have parts

// Of a function type, or of `any`: a bit for each parameter that some function of that type writes into.
uint64_t in_out_mask_of(const Type *type);
void set_in_out_mask(const Type *type, uint64_t mask);

// Of a function type, from own/: a bit for each parameter that its functions own, since one of them changes it.
uint64_t consumed_mask_of(const Type *type);
void set_consumed_mask(const Type *type, uint64_t mask);

// Of a map or set type: whether some query may walk one in the order of insertion.
bool keeps_order(const Type *type);
void set_keeps_order(const Type *type);

#endif
