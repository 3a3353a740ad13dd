// What the prelude and std/ declare as `extern fun`, by the rules in base.h. One with a site can fail.
#ifndef MOCHI_PRIMITIVES_H
#define MOCHI_PRIMITIVES_H

#include "mochi/big.h"
#include "mochi/errors.h"
#include "mochi/list.h"
#include "mochi/type.h"

// Input, files and the process.
mochi_str mochi_input(mochi_site site); // a line without its ending, or "" at the end
void mochi_eprint_value(const mochi_type *type, const void *value, mochi_int after); // as mochi_print_value
mochi_str mochi_read_file(mochi_str path, mochi_site site);
void mochi_write_file(mochi_str path, mochi_str text, mochi_site site);
bool mochi_file_exists(mochi_str path);
mochi_list *mochi_args(void);           // list<string>, without the program's name
mochi_str mochi_getenv(mochi_str name); // "" when it is not set
mochi_str mochi_system_name(void);
__attribute__((noreturn)) void mochi_exit(mochi_int status);

// Conversions. Text may have white space around it; bad text is MOCHI_ERR_PARSE.
MOCHI_INLINE mochi_int mochi_int_of_float(double value,
                                          mochi_site site); // truncates; MOCHI_ERR_OVERFLOW for NaN or out of range
mochi_int mochi_int_of_str(mochi_str text, mochi_site site);
mochi_int mochi_int_of_str_in_base(mochi_str text, mochi_int base, mochi_site site);
double mochi_float_of_str(mochi_str text, mochi_site site);
bool mochi_bool_of_str(mochi_str text, mochi_site site);
// `value as T`: as mochi_any_to, but it also narrows numbers and converts between strings, numbers and bools.
void mochi_any_cast(const mochi_type *type, mochi_value value, void *result, mochi_site site);
// The same between described types, such as a string and a bigint.
void mochi_cast(const mochi_type *from, const mochi_type *to, const void *value, void *result, mochi_site site);
bool mochi_any_truth(mochi_value value); // false for none, false, zero, and an empty string or collection
// `value is T`.
bool mochi_any_is(const mochi_type *type, mochi_value value);
mochi_str mochi_str_of_nested(const mochi_type *type, const void *value); // as it prints inside a list
// "int", "float", "string", "list", "map", "set", "nil", "function", or the name of a record or sum type.
mochi_str mochi_type_of(const mochi_type *type, const void *value);

// Strings. Positions count code points. See also mochi_str_contains and mochi_str_slice.
mochi_str mochi_str_upper(mochi_str s);
mochi_str mochi_str_lower(mochi_str s);
mochi_str mochi_str_trim(mochi_str s);
mochi_str mochi_str_reverse(mochi_str s);
mochi_list *mochi_str_split(mochi_str s, mochi_str separator); // into code points when the separator is empty
mochi_list *mochi_str_fields(mochi_str s);                     // split at runs of white space
mochi_str mochi_str_join(mochi_list *parts, mochi_str separator);
mochi_int mochi_str_index_of(mochi_str s, mochi_str part);                    // or -1
mochi_int mochi_str_index_from(mochi_str s, mochi_str part, mochi_int start); // a negative start counts from the end
bool mochi_str_starts_with(mochi_str s, mochi_str prefix);
bool mochi_str_ends_with(mochi_str s, mochi_str suffix);
mochi_str mochi_str_replace(mochi_str s, mochi_str from, mochi_str to);
mochi_str mochi_str_repeat(mochi_str s, mochi_int times); // "" for none or fewer
mochi_str mochi_str_pad_start(mochi_str s, mochi_int length, mochi_str padding);
MOCHI_INLINE mochi_int mochi_str_code_point(mochi_str s); // the first, or -1
mochi_str mochi_str_of_code_point(mochi_int code_point);  // U+FFFD for an invalid one
mochi_list *mochi_str_to_bytes(mochi_str s);              // list<int>
mochi_list *mochi_sha256(mochi_list *bytes);              // list<int> to list<int>

// `bytes` is a mochi_list of uint8_t. Bytes that are not UTF-8 are MOCHI_ERR_PARSE.
mochi_list *mochi_bytes_of_str(mochi_str text);
mochi_str mochi_str_of_bytes(mochi_list *data, mochi_site site);

mochi_list *mochi_list_range(mochi_int from, mochi_int to, mochi_int step, mochi_site site); // list<int>

// Numbers.
MOCHI_INLINE double mochi_math_abs(double x);
MOCHI_INLINE double mochi_math_floor(double x);
MOCHI_INLINE double mochi_math_ceil(double x);
MOCHI_INLINE double mochi_math_trunc(double x);
MOCHI_INLINE double mochi_math_round(double x); // halves away from zero
double mochi_math_round_to(double x, mochi_int digits);
MOCHI_INLINE double mochi_math_sqrt(double x);
MOCHI_INLINE double mochi_math_cbrt(double x);
MOCHI_INLINE double mochi_math_exp(double x);
MOCHI_INLINE double mochi_math_log(double x);
MOCHI_INLINE double mochi_math_log2(double x);
MOCHI_INLINE double mochi_math_log10(double x);
MOCHI_INLINE double mochi_math_sin(double x);
MOCHI_INLINE double mochi_math_cos(double x);
MOCHI_INLINE double mochi_math_tan(double x);
MOCHI_INLINE double mochi_math_asin(double x);
MOCHI_INLINE double mochi_math_acos(double x);
MOCHI_INLINE double mochi_math_atan(double x);
MOCHI_INLINE double mochi_math_sinh(double x);
MOCHI_INLINE double mochi_math_cosh(double x);
MOCHI_INLINE double mochi_math_tanh(double x);
MOCHI_INLINE double mochi_math_pow(double x, double y);
MOCHI_INLINE double mochi_math_atan2(double y, double x);
MOCHI_INLINE double mochi_math_hypot(double x, double y);

mochi_bigint mochi_bigint_pow(mochi_bigint base, mochi_int exponent, mochi_site site);
mochi_bigint mochi_bigrat_numerator(mochi_bigrat value);
mochi_bigint mochi_bigrat_denominator(mochi_bigrat value);

// A shift by 64 or more moves every bit out, and a negative one goes the other way. `shr` keeps the sign.
MOCHI_INLINE mochi_int mochi_range_length(mochi_int start, mochi_int end, mochi_int step); // at most the largest int
MOCHI_INLINE mochi_int mochi_bits_and(mochi_int a, mochi_int b);
MOCHI_INLINE mochi_int mochi_bits_or(mochi_int a, mochi_int b);
MOCHI_INLINE mochi_int mochi_bits_xor(mochi_int a, mochi_int b);
MOCHI_INLINE mochi_int mochi_bits_not(mochi_int a);
MOCHI_INLINE mochi_int mochi_bits_shl(mochi_int a, mochi_int count);
MOCHI_INLINE mochi_int mochi_bits_shr(mochi_int a, mochi_int count);
MOCHI_INLINE mochi_int mochi_bits_popcount(mochi_int a);

// Not for secrets. Without a seed it starts from MOCHI_NOW_SEED, or else differently on each run.
void mochi_random_seed(mochi_int seed);
mochi_int mochi_random_int(mochi_int from, mochi_int to, mochi_site site); // from <= n < to
double mochi_random_float(void);                                           // 0 <= x < 1

// Time.
mochi_int mochi_now(void); // nanoseconds since 1970, or the sequence from MOCHI_NOW_SEED
mochi_time mochi_time_parse(mochi_str text, mochi_site site);
mochi_str mochi_time_format(mochi_time time);
void mochi_time_sleep(mochi_dur duration);

// Errors and checks. `panic` is mochi_raise; mochi_panic also checks that a user's code is 1 or more.
void mochi_panic(mochi_int code, mochi_str message, mochi_site site);
void mochi_raise_again(mochi_error *error, mochi_site site);
mochi_int mochi_error_code(mochi_error *error);
mochi_str mochi_error_message(mochi_error *error);
void mochi_error_cause(mochi_error *error, void *result); // error?
MOCHI_COLD void mochi_expect_failed(mochi_str source, mochi_site site);
MOCHI_COLD void mochi_expect_failed_comparing(const mochi_type *left_type, const mochi_type *right_type,
                                              mochi_str source, const void *left, const void *right, mochi_site site);

// `bench` reads mochi_heap_size and mochi_now before its block, and reports after it.
mochi_int mochi_heap_size(void);
void mochi_bench_report(mochi_str name, mochi_int started, mochi_int heap_size);

#ifndef __TINYC__
#include "mochi/inline/numbers.h"
#endif

#endif
