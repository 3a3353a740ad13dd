// bigint and bigrat: the one part of the runtime that needs GMP.
//
// Each number has one form: small if it is whole and fits, else an object, with a denominator only if it is not
// whole. So a bigint is already the bigrat of its value.
#include "../any/view.h"
#include "../core/buffer.h"
#include "../core/memory.h"
#include "../core/threads.h"
#include "exact.h"
#include "mochi/limits.h"
#include "number_text.h"

#include <gmp.h>
#include <math.h>
#include <string.h>

_Static_assert(GMP_NUMB_BITS == 64 && sizeof mpz_get_si(NULL) == 8,
               "an int must fit one limb, and what GMP calls a long");

typedef struct {
    uint32_t count;
    bool is_fraction;
    mpq_t value;
} BigObject;

// Lets GMP read any number as a fraction, without allocating. It points into itself, so it is never copied.
typedef struct {
    mp_limb_t limb, one;
    mpq_t value;
} BigOperand;

static BigObject *big_object(uint64_t n) { return (BigObject *)(uintptr_t)n; }
static bool big_is_fraction(uint64_t n) { return !(n & 1) && big_object(n)->is_fraction; }
// Every way to a GMP call passes through here first.
static void big_start(void) {
    static MOCHI_PER_THREAD bool has_started;
    if (has_started) return;
    has_started = true;
#if MOCHI_TASKS
    static mochi_lock lock;
    static bool has_any_started;
    MOCHI_HOLD(lock);
    if (has_any_started) return;
    has_any_started = true;
#endif
    mp_set_memory_functions(mochi_alloc, mochi_resize, mochi_free);
}

static mpz_srcptr big_read_int(BigOperand *operand, mochi_int value) {
    big_start();
    operand->limb = value < 0 ? -(uint64_t)value : (uint64_t)value;
    mpz_roinit_n(mpq_numref(operand->value), &operand->limb, value < 0 ? -1 : 1);
    return mpq_numref(operand->value);
}

static mpz_srcptr big_read_numerator(BigOperand *operand, uint64_t n) {
    return n & 1 ? big_read_int(operand, (mochi_int)n >> 1) : mpq_numref(big_object(n)->value);
}

static mpq_srcptr big_read(BigOperand *operand, uint64_t n) {
    if (big_is_fraction(n)) return big_object(n)->value;
    *mpq_numref(operand->value) = *big_read_numerator(operand, n);
    operand->one = 1;
    mpz_roinit_n(mpq_denref(operand->value), &operand->one, 1);
    return operand->value;
}

static BigObject *big_new(bool is_fraction) {
    BigObject *object;
    MOCHI_NEW(object);
    *object = (BigObject){.count = 1, .is_fraction = is_fraction};
    return object;
}

// These two consume their argument.
static uint64_t big_of_whole(mpz_ptr value) {
    if (mpz_size(value) <= 1 && mpz_fits_slong_p(value) && mochi_big_is_small(mpz_get_si(value))) {
        uint64_t small = (uint64_t)mpz_get_si(value) << 1 | 1;
        mpz_clear(value);
        return small;
    }
    BigObject *object = big_new(false);
    *mpq_numref(object->value) = *value;
    return (uintptr_t)object;
}

static uint64_t big_of_fraction(mpq_ptr value) {
    if (mpz_cmp_ui(mpq_denref(value), 1) == 0) {
        mpz_clear(mpq_denref(value));
        return big_of_whole(mpq_numref(value));
    }
    BigObject *object = big_new(true);
    *object->value = *value;
    return (uintptr_t)object;
}

static uint64_t big_copy_whole(mpz_srcptr value) {
    mpz_t copy;
    mpz_init_set(copy, value);
    return big_of_whole(copy);
}

void mochi_big_destroy(uint64_t n) {
    BigObject *object = big_object(n);
    mpz_clear(mpq_numref(object->value));
    if (object->is_fraction) mpz_clear(mpq_denref(object->value));
    MOCHI_DELETE(object);
}

static bool big_divides_by_zero(mochi_int symbol, uint64_t right, mochi_site site) {
    bool fails = (symbol == '/' || symbol == '%') && right == 1;
    if (fails) mochi_raise_format(site, MOCHI_ERR_DIVZERO, "division by zero");
    return fails;
}

mochi_bigint mochi_bigint_arithmetic_general(mochi_bigint left, mochi_int symbol, mochi_bigint right, mochi_site site) {
    if (big_divides_by_zero(symbol, right, site)) return 1;
    BigOperand x, y;
    mpz_srcptr a = big_read_numerator(&x, left), b = big_read_numerator(&y, right);
    if ((uint64_t)(mpz_size(a) + mpz_size(b)) * GMP_NUMB_BITS > MOCHI_LIMIT_BIG_BITS) mochi_out_of_memory();
    mpz_t result;
    mpz_init(result);
    switch (symbol) {
    case '+': mpz_add(result, a, b); break;
    case '-': mpz_sub(result, a, b); break;
    case '*': mpz_mul(result, a, b); break;
    case '/': mpz_tdiv_q(result, a, b); break;
    default: mpz_tdiv_r(result, a, b);
    }
    return big_of_whole(result);
}

static void big_fraction_remainder(mpq_ptr result, mpq_srcptr a, mpq_srcptr b) {
    mpq_div(result, a, b);
    mpz_tdiv_r(mpq_numref(result), mpq_numref(result), mpq_denref(result));
    mpq_canonicalize(result);
    mpq_mul(result, result, b);
}

mochi_bigrat mochi_bigrat_arithmetic(mochi_bigrat left, mochi_int symbol, mochi_bigrat right, mochi_site site) {
    if (symbol != '/' && !big_is_fraction(left) && !big_is_fraction(right))
        return mochi_bigint_arithmetic(left, symbol, right, site);
    if (big_divides_by_zero(symbol, right, site)) return 1;
    BigOperand x, y;
    mpq_srcptr a = big_read(&x, left), b = big_read(&y, right);
    mpq_t result;
    mpq_init(result);
    switch (symbol) {
    case '+': mpq_add(result, a, b); break;
    case '-': mpq_sub(result, a, b); break;
    case '*': mpq_mul(result, a, b); break;
    case '/': mpq_div(result, a, b); break;
    default: big_fraction_remainder(result, a, b);
    }
    return big_of_fraction(result);
}

mochi_bigint mochi_bigint_pow(mochi_bigint base, mochi_int exponent, mochi_site site) {
    if (exponent < 0) {
        mochi_raise_format(site, MOCHI_ERR_TYPE, "a bigint cannot be raised to the negative power %lld",
                           (long long)exponent);
        return 1;
    }
    BigOperand operand;
    mpz_srcptr a = big_read_numerator(&operand, base);
    if (mpz_cmpabs_ui(a, 1) > 0 && (uint64_t)exponent > MOCHI_LIMIT_BIG_BITS / mpz_sizeinbase(a, 2))
        mochi_out_of_memory();
    if (mpz_cmpabs_ui(a, 1) <= 0 && exponent > 2) exponent = 2 - exponent % 2;
    mpz_t result;
    mpz_init(result);
    mpz_pow_ui(result, a, (mp_bitcnt_t)exponent);
    return big_of_whole(result);
}

mochi_bigint mochi_bigrat_numerator(mochi_bigrat value) {
    BigOperand operand;
    return big_copy_whole(big_read_numerator(&operand, value));
}

mochi_bigint mochi_bigrat_denominator(mochi_bigrat value) {
    BigOperand operand;
    return big_copy_whole(mpq_denref(big_read(&operand, value)));
}

// GMP's own conversion truncates. Here the quotient gets two or three bits more than a float keeps, and is made odd
// if there is a remainder, so that converting it rounds to nearest.
static double big_to_float(uint64_t n) {
    if (n & 1) return (double)((mochi_int)n >> 1);
    BigOperand operand;
    mpq_srcptr value = big_read(&operand, n);
    long exponent = (long)mpz_sizeinbase(mpq_numref(value), 2) - (long)mpz_sizeinbase(mpq_denref(value), 2) - 55;
    if (exponent > 1024) return mpq_sgn(value) * HUGE_VAL;
    if (exponent < -1076) exponent = -1076; // two bits below the least float
    mpz_t quotient, rest;
    mpz_inits(quotient, rest, NULL);
    mpz_mul_2exp(quotient, mpq_numref(value), (mp_bitcnt_t)(exponent < 0 ? -exponent : 0));
    mpz_mul_2exp(rest, mpq_denref(value), (mp_bitcnt_t)(exponent > 0 ? exponent : 0));
    mpz_tdiv_qr(quotient, rest, quotient, rest);
    double magnitude = ldexp((double)(mpz_get_ui(quotient) | (mpz_sgn(rest) != 0)), (int)exponent);
    mpz_clears(quotient, rest, NULL);
    return mpq_sgn(value) * magnitude;
}

static uint64_t big_truncate(uint64_t n) {
    if (!big_is_fraction(n)) {
        MOCHI_WORD_RETAIN(n);
        return n;
    }
    mpz_t whole;
    mpz_init(whole);
    mpz_tdiv_q(whole, mpq_numref(big_object(n)->value), mpq_denref(big_object(n)->value));
    return big_of_whole(whole);
}

// Of any finite number, exactly.
static uint64_t big_of_view(mochi_view view) {
    if (view.type->kind == MOCHI_FLOAT) {
        big_start();
        mpq_t value;
        mpq_init(value);
        mpq_set_d(value, MOCHI_READ(double, view));
        return big_of_fraction(value);
    }
    uint64_t n = MOCHI_READ(uint64_t, view);
    if (view.type->kind != MOCHI_INT) {
        MOCHI_WORD_RETAIN(n);
        return n;
    }
    BigOperand operand;
    return mochi_big_is_small((mochi_int)n) ? n << 1 | 1 : big_copy_whole(big_read_int(&operand, (mochi_int)n));
}

static bool big_to_int(uint64_t whole, mochi_int *result) {
    if (!(whole & 1) && !mpz_fits_slong_p(mpq_numref(big_object(whole)->value))) return false;
    *result = whole & 1 ? (mochi_int)whole >> 1 : mpz_get_si(mpq_numref(big_object(whole)->value));
    return true;
}

static int big_infinity(mochi_view view) {
    if (view.type->kind != MOCHI_FLOAT || !isinf(MOCHI_READ(double, view))) return 0;
    return MOCHI_READ(double, view) > 0 ? 1 : -1;
}

static bool big_convert(mochi_view from, mochi_kind to, void *result) {
    if (mochi_is_nan(from) || big_infinity(from)) return false;
    uint64_t exact = big_of_view(from), n = exact;
    if (to == MOCHI_INT || to == MOCHI_BIGINT) {
        n = big_truncate(exact);
        MOCHI_BIG_RELEASE(exact);
    }
    if (to == MOCHI_BIGINT || to == MOCHI_BIGRAT) {
        *(uint64_t *)result = n;
        return true;
    }
    if (to == MOCHI_FLOAT) memcpy(result, &(double){big_to_float(n)}, sizeof(double));
    bool fits = to == MOCHI_FLOAT || big_to_int(n, result);
    MOCHI_BIG_RELEASE(n);
    return fits;
}

static int big_compare(mochi_view a, mochi_view b) {
    if (big_infinity(a) || big_infinity(b)) return big_infinity(a) - big_infinity(b);
    uint64_t left = big_of_view(a), right = big_of_view(b);
    if (left & right & 1) return ((mochi_int)left > (mochi_int)right) - ((mochi_int)left < (mochi_int)right);
    BigOperand x, y;
    int order = big_is_fraction(left) || big_is_fraction(right)
                    ? mpq_cmp(big_read(&x, left), big_read(&y, right))
                    : mpz_cmp(big_read_numerator(&x, left), big_read_numerator(&y, right));
    MOCHI_BIG_RELEASE(left);
    MOCHI_BIG_RELEASE(right);
    return (order > 0) - (order < 0);
}

static uint64_t big_hash_limbs(uint64_t hash, mpz_srcptr value) {
    for (size_t i = 0; i < mpz_size(value); i++) hash = mochi_hash_mix(hash, mpz_getlimbn(value, (mp_size_t)i));
    return hash;
}

// A number that equals an int or a float hashes as that does.
static uint64_t big_hash(uint64_t n) {
    mochi_int whole;
    if (!big_is_fraction(n) && big_to_int(n, &whole)) return mochi_hash_mix(0, (uint64_t)whole);
    BigOperand operand;
    mpq_srcptr value = big_read(&operand, n);
    size_t significant_bits = mpz_sizeinbase(mpq_numref(value), 2) - mpz_scan1(mpq_numref(value), 0);
    if (significant_bits <= 53 && mpz_popcount(mpq_denref(value)) == 1) {
        double near = big_to_float(n);
        if (isfinite(near) && near != 0) return mochi_hash_mix(0, mochi_float_word(near));
    }
    return big_hash_limbs(big_hash_limbs((uint64_t)mpq_sgn(value), mpq_numref(value)), mpq_denref(value));
}

static void big_format(mochi_buffer *buffer, uint64_t n) {
    if (n & 1) {
        mochi_format_int(buffer, (mochi_int)n >> 1);
        return;
    }
    BigOperand operand;
    mpq_srcptr value = big_read(&operand, n);
    size_t most = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + sizeof "-/";
    buffer->size += strlen(mpq_get_str(mochi_buffer_room(buffer, most), 10, value));
}

// Reads the digits at *cursor onto the end of `value`, and gives their number.
static size_t big_scan_digits(char **cursor, mpz_ptr value) {
    size_t count = strspn(*cursor, "0123456789");
    if (!count) return 0;
    char *end = *cursor + count, following = *end;
    mpz_t digits, scale;
    mpz_inits(digits, scale, NULL);
    *end = '\0';
    mpz_set_str(digits, *cursor, 10);
    *end = following;
    if (mpz_sgn(value)) mpz_ui_pow_ui(scale, 10, count);
    mpz_addmul(digits, value, scale);
    mpz_swap(value, digits);
    mpz_clears(digits, scale, NULL);
    *cursor = end;
    return count;
}

// What may follow the whole part of a bigrat: "/3", or ".25" and "e-2".
static bool big_scan_fraction(char *next, const char *end, bool has_digits, mpq_ptr value) {
    if (*next == '/') {
        next++;
        mpz_set_ui(mpq_denref(value), 0);
        return has_digits && big_scan_digits(&next, mpq_denref(value)) && next == end && mpz_sgn(mpq_denref(value));
    }
    mochi_int exponent = 0, places = 0;
    if (*next == '.') next++, places = (mochi_int)big_scan_digits(&next, mpq_numref(value));
    if (next < end && ((*next | 0x20) != 'e' || !mochi_scan_int(next + 1, (size_t)(end - next - 1), 10, &exponent)))
        return false;
    if ((!has_digits && !places) || exponent > MOCHI_LIMIT_BIG_EXPONENT || exponent < -MOCHI_LIMIT_BIG_EXPONENT)
        return false;
    exponent -= places;
    mpz_ui_pow_ui(mpq_denref(value), 10, (mp_bitcnt_t)(exponent < 0 ? -exponent : exponent));
    if (exponent <= 0) return true;
    mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
    return true;
}

static bool big_scan(mochi_kind kind, const char *bytes, size_t size, uint64_t *result) {
    big_start();
    mochi_buffer text = {0};
    mochi_buffer_add(&text, bytes, size);
    char sign = *mochi_buffer_text(&text), *next = text.bytes + (sign == '-' || sign == '+');
    mpq_t value;
    mpq_init(value);
    bool has_digits = big_scan_digits(&next, mpq_numref(value)) > 0;
    bool is_valid = next == text.bytes + size
                        ? has_digits
                        : kind == MOCHI_BIGRAT && big_scan_fraction(next, text.bytes + size, has_digits, value);
    mochi_buffer_free(&text);
    if (!is_valid) {
        mpq_clear(value);
        return false;
    }
    mpq_canonicalize(value);
    if (sign == '-') mpq_neg(value, value);
    *result = big_of_fraction(value);
    return true;
}

static uint64_t big_arithmetic(mochi_kind kind, uint64_t left, mochi_int symbol, uint64_t right, mochi_site site) {
    if (kind == MOCHI_BIGINT) return mochi_bigint_arithmetic(left, symbol, right, site);
    return mochi_bigrat_arithmetic(left, symbol, right, site);
}

static void big_retain(const void *value) { MOCHI_WORD_RETAIN(*(const uint64_t *)value); }
static void big_release(const void *value) { MOCHI_BIG_RELEASE(*(const uint64_t *)value); }

static const struct mochi_exact big_exact = {big_format, big_scan, big_hash, big_compare, big_convert, big_arithmetic};

#define BIG_TYPE(KIND, NAME)                                                                                           \
    {                                                                                                                  \
        .kind = KIND, .size = sizeof(uint64_t), .name = NAME, .retain = big_retain, .release = big_release,            \
        .exact = &big_exact                                                                                            \
    }
const mochi_type mochi_bigint__type = BIG_TYPE(MOCHI_BIGINT, "bigint");
const mochi_type mochi_bigrat__type = BIG_TYPE(MOCHI_BIGRAT, "bigrat");
