// Exact numbers. Each is one word:
//
//     | a whole number that fits 63 bits | 1 |       5 is 11, and -1 is all ones
//     | the address of a counted object  | 0 | -> | count | is_fraction | GMP's numerator and denominator |
#ifndef MOCHI_BIG_H
#define MOCHI_BIG_H

#include "mochi/base.h"

typedef uint64_t mochi_bigint, mochi_bigrat;

#define MOCHI_BIG_RELEASE(n) ((void)(MOCHI_WORD_RELEASED(n) && (mochi_big_destroy(n), 0)))
void mochi_big_destroy(uint64_t n);

// `symbol` is one of + - * / %. They are compared, hashed and converted through their descriptors and these.
MOCHI_INLINE mochi_bigint mochi_bigint_arithmetic(mochi_bigint left, mochi_int symbol, mochi_bigint right,
                                                  mochi_site site);
mochi_bigrat mochi_bigrat_arithmetic(mochi_bigrat left, mochi_int symbol, mochi_bigrat right, mochi_site site);

// Among int, float, bigint and bigrat, truncating where it narrows; what the target cannot hold is an error.
void mochi_number_convert(const mochi_type *from, const mochi_type *to, const void *value, void *result,
                          mochi_site site);

#ifndef __TINYC__
#include "mochi/inline/big.h"
#endif

#endif
