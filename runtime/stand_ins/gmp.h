// The part of GMP's interface that the runtime uses, for targets that have no GMP. The methods are those of school,
// so time grows with the square of a number's length. Where GMP has `long`, this has 64 bits on every target.
#ifndef MOCHI_PORTABLE_GMP_H
#define MOCHI_PORTABLE_GMP_H

#include "whole.h"

#include <math.h>
#include <stdarg.h>

#define GMP_NUMB_BITS WHOLE_LIMB_BITS
typedef uint64_t mp_limb_t, mp_bitcnt_t;
typedef ptrdiff_t mp_size_t;
typedef Whole mpz_t[1], *mpz_ptr;
typedef const Whole *mpz_srcptr;

typedef struct {
    Whole numerator, denominator;
} Fraction;

typedef Fraction mpq_t[1], *mpq_ptr;
typedef const Fraction *mpq_srcptr;

#define mpq_numref(q) (&(q)->numerator)
#define mpq_denref(q) (&(q)->denominator)

// A Whole always lives in the runtime's own memory.
#define mp_set_memory_functions(allocate, resize, free) ((void)0)

static inline void mpz_init(mpz_ptr z) { *z = (Whole){0}; }
static inline void mpz_clear(mpz_ptr z) { whole_free(*z); }
static inline void mpz_init_set(mpz_ptr z, mpz_srcptr a) { *z = whole_shifted(*a, 0); }
static inline void mpz_set_ui(mpz_ptr z, uint64_t a) { whole_assign(z, whole_shifted(whole_view(&a), 0)); }

static inline void mpz_roinit_n(mpz_ptr z, mp_limb_t *limbs, mp_size_t size) {
    *z = whole_trimmed((Whole){.limbs = limbs, .count = (size_t)(size < 0 ? -size : size), .is_negative = size < 0});
}

static inline void whole_each(void (*action)(mpz_ptr), ...) {
    va_list list;
    va_start(list, action);
    for (mpz_ptr z; (z = va_arg(list, mpz_ptr));) action(z);
    va_end(list);
}

#define mpz_inits(...) whole_each(mpz_init, __VA_ARGS__)
#define mpz_clears(...) whole_each(mpz_clear, __VA_ARGS__)

static inline void mpz_swap(mpz_ptr a, mpz_ptr b) {
    Whole first = *a;
    *a = *b;
    *b = first;
}

static inline size_t mpz_size(mpz_srcptr a) { return a->count; }
static inline int mpz_sgn(mpz_srcptr a) { return a->is_negative ? -1 : a->count > 0; }
static inline mp_limb_t mpz_getlimbn(mpz_srcptr a, mp_size_t index) { return whole_limb(*a, (size_t)index); }
static inline uint64_t mpz_get_ui(mpz_srcptr a) { return whole_limb(*a, 0); }
static inline int64_t mpz_get_si(mpz_srcptr a) { return (int64_t)(a->is_negative ? -mpz_get_ui(a) : mpz_get_ui(a)); }
static inline int mpz_cmpabs_ui(mpz_srcptr a, uint64_t b) { return whole_compare_magnitudes(*a, whole_view(&b)); }
static inline int mpz_cmp_ui(mpz_srcptr a, uint64_t b) { return a->is_negative ? -1 : mpz_cmpabs_ui(a, b); }
static inline int mpz_cmp(mpz_srcptr a, mpz_srcptr b) {
    if (mpz_sgn(a) != mpz_sgn(b)) return mpz_sgn(a) - mpz_sgn(b);
    return mpz_sgn(a) * whole_compare_magnitudes(*a, *b);
}
static inline int mpz_fits_slong_p(mpz_srcptr a) { return mpz_cmpabs_ui(a, (uint64_t)INT64_MAX + a->is_negative) <= 0; }

// Exact for base 2, and never too small for base 10.
static inline size_t mpz_sizeinbase(mpz_srcptr a, int base) {
    size_t bits = a->count ? a->count * GMP_NUMB_BITS - (size_t)__builtin_clzll(a->limbs[a->count - 1]) : 1;
    return base == 2 ? bits : bits / 3 + 1;
}

static inline mp_bitcnt_t mpz_scan1(mpz_srcptr a, mp_bitcnt_t bit) {
    for (; bit / GMP_NUMB_BITS < a->count; bit++)
        if (a->limbs[bit / GMP_NUMB_BITS] >> bit % GMP_NUMB_BITS & 1) return bit;
    return UINT64_MAX;
}

static inline mp_bitcnt_t mpz_popcount(mpz_srcptr a) {
    mp_bitcnt_t count = 0;
    for (size_t i = 0; i < a->count; i++) count += (mp_bitcnt_t)__builtin_popcountll(a->limbs[i]);
    return count;
}

static inline void mpz_add(mpz_ptr z, mpz_srcptr a, mpz_srcptr b) { whole_assign(z, whole_sum(*a, *b)); }
static inline void mpz_sub(mpz_ptr z, mpz_srcptr a, mpz_srcptr b) { whole_assign(z, whole_sum(*a, whole_negated(*b))); }
static inline void mpz_mul(mpz_ptr z, mpz_srcptr a, mpz_srcptr b) { whole_assign(z, whole_product(*a, *b)); }
static inline void mpz_mul_2exp(mpz_ptr z, mpz_srcptr a, mp_bitcnt_t bits) { whole_assign(z, whole_shifted(*a, bits)); }

static inline void mpz_addmul(mpz_ptr z, mpz_srcptr a, mpz_srcptr b) {
    Whole product = whole_product(*a, *b);
    mpz_add(z, z, &product);
    whole_free(product);
}

// Either result may be null.
static inline void mpz_tdiv_qr(mpz_ptr quotient, mpz_ptr remainder, mpz_srcptr a, mpz_srcptr b) {
    Whole rest, whole = whole_quotient(*a, *b, &rest);
    quotient ? whole_assign(quotient, whole) : whole_free(whole);
    remainder ? whole_assign(remainder, rest) : whole_free(rest);
}

static inline void mpz_tdiv_q(mpz_ptr z, mpz_srcptr a, mpz_srcptr b) { mpz_tdiv_qr(z, NULL, a, b); }
static inline void mpz_tdiv_r(mpz_ptr z, mpz_srcptr a, mpz_srcptr b) { mpz_tdiv_qr(NULL, z, a, b); }

static inline void mpz_pow_ui(mpz_ptr z, mpz_srcptr base, uint64_t exponent) {
    Whole power = {0};
    mpz_set_ui(&power, 1);
    for (int bit = GMP_NUMB_BITS - 1; bit >= 0; bit--) {
        mpz_mul(&power, &power, &power);
        if (exponent >> bit & 1) mpz_mul(&power, &power, base);
    }
    whole_assign(z, power);
}

static inline void mpz_ui_pow_ui(mpz_ptr z, uint64_t base, uint64_t exponent) {
    Whole view = whole_view(&base);
    mpz_pow_ui(z, &view, exponent);
}

// The text holds digits alone.
static inline void mpz_set_str(mpz_ptr z, const char *digits, int base) {
    mpz_set_ui(z, 0);
    while (*digits) {
        uint64_t group = 0, scale = 1;
        for (; *digits && scale <= UINT64_MAX / (uint64_t)base; scale *= (uint64_t)base)
            group = group * (uint64_t)base + (uint64_t)(*digits++ - '0');
        whole_assign(z, whole_product(*z, whole_view(&scale)));
        whole_assign(z, whole_sum(*z, whole_view(&group)));
    }
}

// Returns the end of what it wrote, which is a NUL. The base is at most 10.
static inline char *whole_write(char *text, Whole a, uint64_t base) {
    if (a.is_negative) *text++ = '-';
    uint64_t scale = base;
    while (scale <= UINT64_MAX / base) scale *= base;
    Whole rest = whole_shifted(a, 0), group;
    char *end = text;
    do {
        whole_assign(&rest, whole_quotient(rest, whole_view(&scale), &group));
        uint64_t digits = whole_limb(group, 0);
        for (uint64_t place = 1; place < scale && (digits || rest.count || end == text); place *= base, digits /= base)
            *end++ = (char)('0' + digits % base);
        whole_free(group);
    } while (rest.count);
    whole_free(rest);
    for (char *last = end - 1; text < last; text++, last--) {
        char first = *text;
        *text = *last;
        *last = first;
    }
    *end = '\0';
    return end;
}

static inline void mpq_init(mpq_ptr q) {
    *q = (Fraction){0};
    mpz_set_ui(&q->denominator, 1);
}

static inline void mpq_clear(mpq_ptr q) { mpz_clears(&q->numerator, &q->denominator, NULL); }
static inline int mpq_sgn(mpq_srcptr q) { return mpz_sgn(&q->numerator); }

static inline void mpq_canonicalize(mpq_ptr q) {
    Whole divisor = whole_shifted(q->denominator, 0), rest = whole_shifted(q->numerator, 0);
    while (rest.count) {
        mpz_tdiv_r(&divisor, &divisor, &rest);
        mpz_swap(&divisor, &rest);
    }
    divisor.is_negative = q->denominator.is_negative;
    mpz_tdiv_q(&q->numerator, &q->numerator, &divisor);
    mpz_tdiv_q(&q->denominator, &q->denominator, &divisor);
    mpz_clears(&divisor, &rest, NULL);
}

static inline void fraction_assign(mpq_ptr q, Whole numerator, Whole denominator) {
    whole_assign(&q->numerator, numerator);
    whole_assign(&q->denominator, denominator);
    mpq_canonicalize(q);
}

// The numerator of a + b over the product of their denominators.
static inline Whole fraction_sum_above(Fraction a, Fraction b) {
    Whole sum = whole_product(a.numerator, b.denominator);
    mpz_addmul(&sum, &b.numerator, &a.denominator);
    return sum;
}

static inline Fraction fraction_negated(mpq_srcptr a) {
    return (Fraction){whole_negated(a->numerator), a->denominator};
}

static inline void mpq_add(mpq_ptr q, mpq_srcptr a, mpq_srcptr b) {
    fraction_assign(q, fraction_sum_above(*a, *b), whole_product(a->denominator, b->denominator));
}

static inline void mpq_sub(mpq_ptr q, mpq_srcptr a, mpq_srcptr b) {
    Fraction negated = fraction_negated(b);
    mpq_add(q, a, &negated);
}

static inline void mpq_mul(mpq_ptr q, mpq_srcptr a, mpq_srcptr b) {
    fraction_assign(q, whole_product(a->numerator, b->numerator), whole_product(a->denominator, b->denominator));
}

static inline void mpq_div(mpq_ptr q, mpq_srcptr a, mpq_srcptr b) {
    fraction_assign(q, whole_product(a->numerator, b->denominator), whole_product(a->denominator, b->numerator));
}

static inline void mpq_neg(mpq_ptr q, mpq_srcptr a) {
    fraction_assign(q, whole_shifted(whole_negated(a->numerator), 0), whole_shifted(a->denominator, 0));
}

static inline int mpq_cmp(mpq_srcptr a, mpq_srcptr b) {
    Whole difference = fraction_sum_above(*a, fraction_negated(b));
    int order = mpz_sgn(&difference);
    whole_free(difference);
    return order;
}

static inline void mpq_set_d(mpq_ptr q, double value) {
    enum { MANTISSA_BITS = 53 };
    int exponent;
    uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(value), &exponent), MANTISSA_BITS), one = 1;
    exponent -= MANTISSA_BITS;
    Whole above = value < 0 ? whole_negated(whole_view(&mantissa)) : whole_view(&mantissa);
    fraction_assign(q, whole_shifted(above, (uint64_t)(exponent > 0 ? exponent : 0)),
                    whole_shifted(whole_view(&one), (uint64_t)(exponent < 0 ? -exponent : 0)));
}

static inline char *mpq_get_str(char *text, int base, mpq_srcptr q) {
    char *end = whole_write(text, q->numerator, (uint64_t)base);
    if (mpz_cmp_ui(&q->denominator, 1) == 0) return text;
    *end = '/';
    whole_write(end + 1, q->denominator, (uint64_t)base);
    return text;
}

#endif
