// Operations on `any`, which dispatch at run time. All follow the rules for primitives.
#ifndef MOCHI_ANY_H
#define MOCHI_ANY_H

#include "mochi/list.h"
#include "mochi/type.h"

// An `any` is a mochi_value: a descriptor and a word. Its type's size says whether the word is the value or a box.
//
//                         type              bits
//     none              | null            |         |
//     42                | int             | 42      |
//     [1, 2]            | list<int>       | list    | -> the same packed list that typed code had
//     over 8 bytes      | its descriptor  | box     | -> | count | the value |
//
// An int is the commonest content and has no count, so these two test for it before they call.
#define MOCHI_ANY_RETAIN(value) ((void)((value).type != &mochi_i64__type && (mochi_any_hold(value), 0)))
#define MOCHI_ANY_RELEASE(value) ((void)((value).type != &mochi_i64__type && (mochi_any_drop(value), 0)))
void mochi_any_hold(mochi_value value);
void mochi_any_drop(mochi_value value);
// The same by address, as descriptors have them.
void mochi_any_retain(const void *value);
void mochi_any_release(const void *value);

MOCHI_INLINE mochi_value mochi_any_from(const mochi_type *type, const void *value);
// Shares the value when it has this very type, and otherwise converts it as typed code would, without narrowing.
MOCHI_INLINE void mochi_any_to(const mochi_type *type, mochi_value value, void *result, mochi_site site);

// Between two described types, by the same rules: records to and from maps, say.
void mochi_convert(const mochi_type *from, const mochi_type *to, const void *value, void *result, mochi_site site);

// `symbol` is one of + - * / %.
MOCHI_INLINE mochi_value mochi_any_arithmetic(mochi_value left, mochi_int symbol, mochi_value right,
                                              bool checks_overflow, mochi_site site);
mochi_value mochi_any_negate(mochi_value value, bool checks_overflow, mochi_site site);
MOCHI_INLINE bool mochi_any_equal(mochi_value a, mochi_value b);
// For < and its kin: unrelated kinds are an error, while mochi_compare orders everything. A NaN gives `unordered`.
MOCHI_INLINE mochi_int mochi_any_order(mochi_value a, mochi_value b, mochi_int unordered, mochi_site site);

mochi_int mochi_any_length(mochi_value value, mochi_site site);
bool mochi_any_contains(mochi_value collection, mochi_value item, mochi_site site);
// An element, a character, a map's value (`none` on a miss) or a field. A lookup gives `none` out of range too.
mochi_value mochi_any_index(mochi_value collection, mochi_value key, mochi_site site);
mochi_value mochi_any_lookup(mochi_value collection, mochi_value key, mochi_site site);
mochi_value mochi_any_slice(mochi_value collection, mochi_int from, mochi_int to, mochi_site site);

// Each gives a list<any>: what a `for` loop visits, what a query visits, and a map's values.
mochi_list *mochi_any_items(mochi_value collection, mochi_site site);
mochi_list *mochi_any_rows(mochi_value collection, mochi_site site);
mochi_list *mochi_any_values(mochi_value collection, mochi_site site);

// These change *collection, in place when it has one owner. A write that does not fit migrates it to the general shape.
void mochi_any_store(mochi_value *collection, mochi_value key, mochi_value item, mochi_site site);
void mochi_any_push(mochi_value *collection, mochi_value item, mochi_site site); // adds to a set too
mochi_value mochi_any_pop(mochi_value *collection, mochi_site site);
void mochi_any_remove(mochi_value *collection, mochi_value key, mochi_site site);
// `*left = *left + right`, and `*collection = (*collection)[from:to]`, in amortised time for the change.
MOCHI_INLINE void mochi_any_add(mochi_value *left, mochi_value right, bool checks_overflow, mochi_site site);
void mochi_any_narrow(mochi_value *collection, mochi_int from, mochi_int to, mochi_site site);
// As mochi_any_index, but may leave an empty value behind, so that *item can be changed in place. It must be put back,
// from the same address, after an error too.
void mochi_any_take(mochi_value *collection, mochi_value key, mochi_value *item, mochi_site site);
void mochi_any_put_back(mochi_value *collection, mochi_value key, mochi_value *item, mochi_site site);

// Whether nothing tells them apart but the declared types of their containers. Unlike `==`, 1 is not 1.0.
bool mochi_any_identical(mochi_value a, mochi_value b);
void mochi_any_drop_if_identical(mochi_value *a, mochi_value *b); // leaves `none` in both
// Makes in *current the changes that lead from `start` to `changed`.
void mochi_any_merge(mochi_value *current, mochi_value start, mochi_value changed, mochi_site site);

// The callee may replace arguments that it writes into.
mochi_value mochi_any_call(mochi_value function, mochi_value *arguments, mochi_int count, mochi_site site);

#ifndef __TINYC__
#include "mochi/inline/any.h"
#endif

#endif
