#include "template_numbers.h"

#include "../numbers/exact.h"
#include "../numbers/number_text.h"
#include "../text/format.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_PRECISION = 6, LAST_CODE_POINT = 0x10FFFF };

enum { MOST_QUICK_DIGITS = 18 };

static uint64_t numbers_power_of_ten(int exponent) {
    uint64_t power = 1;
    while (exponent-- > 0) power *= 10;
    return power;
}

// value * 10^scale, cut and rounded. It is exact where that fits in a word, which is nearly always, and several times
// as fast as printf.
static bool numbers_scale(double value, int scale, uint64_t *cut, uint64_t *rounded) {
    enum { MANTISSA_BITS = 53 };
    int exponent;
    uint64_t mantissa = (uint64_t)(frexp(value, &exponent) * 0x1p53), power = numbers_power_of_ten(abs(scale));
    int shift = MANTISSA_BITS - exponent;
    if (abs(scale) > MOST_QUICK_DIGITS || shift < 1 || shift > (scale < 0 ? 63 : 126)) return false;
    __uint128_t above = (__uint128_t)mantissa * (scale < 0 ? 1 : power), below = (__uint128_t)(scale < 0 ? power : 1)
                                                                                 << shift;
    __uint128_t whole = scale < 0 ? (mantissa >> shift) / power : above >> shift,
                twice_rest = 2 * (above - whole * below);
    *cut = (uint64_t)whole;
    *rounded = *cut + (twice_rest > below || (twice_rest == below && whole & 1));
    return whole < UINT64_MAX;
}

static void numbers_add_scaled(mochi_buffer *out, uint64_t scaled, int decimals) {
    char digits[2 * MOST_QUICK_DIGITS], *end = digits + sizeof digits, *start = mochi_digits_before(end, scaled);
    while (end - start <= decimals) *--start = '0';
    mochi_buffer_add(out, start, (size_t)(end - start - decimals));
    if (decimals) mochi_buffer_add_char(out, '.');
    mochi_buffer_add(out, end - decimals, (size_t)decimals);
}

static void numbers_add_fixed(mochi_buffer *out, double value, int precision, bool has_point) {
    uint64_t cut, rounded;
    if (precision <= MOST_QUICK_DIGITS && numbers_scale(value, precision, &cut, &rounded))
        numbers_add_scaled(out, rounded, precision);
    else
        mochi_buffer_add_format(out, "%.*f", precision, value);
    if (has_point && !precision) mochi_buffer_add_char(out, '.');
}

static void numbers_add_scientific(mochi_buffer *out, double value, int precision, bool has_point) {
    int exponent = value > 0 ? (int)floor(log10(value)) : 0;
    uint64_t least = precision < MOST_QUICK_DIGITS ? numbers_power_of_ten(precision) : 0, cut, rounded;
    if (!least || !numbers_scale(value, precision - exponent, &cut, &rounded) || cut < least || cut >= 10 * least) {
        mochi_buffer_add_format(out, has_point ? "%#.*e" : "%.*e", precision, value);
        return;
    }
    if (rounded == 10 * least) rounded = least, exponent++;
    numbers_add_scaled(out, rounded, precision);
    if (has_point && !precision) mochi_buffer_add_char(out, '.');
    mochi_buffer_add(
        out,
        (char[]){'e', exponent < 0 ? '-' : '+', (char)('0' + abs(exponent) / 10), (char)('0' + abs(exponent) % 10)}, 4);
}

static void numbers_insert(mochi_buffer *out, size_t at, const char *text) {
    size_t size = strlen(text);
    mochi_buffer_room(out, size);
    memmove(out->bytes + at + size, out->bytes + at, out->size - at);
    for (size_t i = 0; i < size; i++) out->bytes[at + i] = text[i];
    out->size += size;
}

// As `repr` does: the shortest digits that read back, and always a point or an exponent.
static void numbers_add_shortest(mochi_buffer *out, double value, bool is_alternate) {
    if (value == 0 || (value >= 1e-4 && value < 1e16)) {
        mochi_format_float_plain(out, value);
        if (!strchr(mochi_buffer_text(out), '.')) mochi_buffer_add_text(out, ".0");
        return;
    }
    mochi_float_digits shortest = mochi_shortest_decimal(value);
    char text[24], *end = text + sizeof text, *start = mochi_digits_before(end, shortest.digits);
    int exponent = shortest.exponent + (int)(end - start) - 1;
    while (end - start > 1 && end[-1] == '0') end--;
    mochi_buffer_add_format(out, "%c%s%.*se%+03d", *start, end - start > 1 || is_alternate ? "." : "",
                            (int)(end - start - 1), start + 1, exponent);
}

// `g`; or without a type the same, but fixed notation keeps a digit after the point, and so gives way sooner.
static void numbers_add_general(mochi_buffer *out, double value, int digits, bool is_alternate, bool keeps_point) {
    if (!digits) digits = 1;
    numbers_add_scientific(out, value, digits - 1, true);
    int exponent = (int)strtol(strchr(mochi_buffer_text(out), 'e') + 1, NULL, 10);
    if (exponent >= -4 && exponent < digits - keeps_point) {
        out->size = 0;
        numbers_add_fixed(out, value, digits - 1 - exponent, true);
    }
    if (is_alternate) return;
    size_t end = strcspn(mochi_buffer_text(out), "e"), kept = end;
    while (out->bytes[kept - 1] == '0') kept--;
    if (out->bytes[kept - 1] == '.') kept = keeps_point && end == out->size ? kept + 1 : kept - 1;
    memmove(out->bytes + kept, out->bytes + end, out->size - end);
    out->size -= end - kept;
}

static void numbers_add_float(mochi_buffer *out, double size, mochi_template_specification how) {
    int type = tolower(how.style.is.type), precision = how.precision < 0 ? DEFAULT_PRECISION : (int)how.precision;
    bool is_alternate = how.style.is.is_alternate;
    if (type == '%') size *= 100;
    if (!isfinite(size))
        mochi_buffer_add_text(out, isnan(size) ? "nan" : "inf");
    else if (type == 'e')
        numbers_add_scientific(out, size, precision, is_alternate);
    else if (!type && how.precision < 0)
        numbers_add_shortest(out, size, is_alternate);
    else if (type != 'f' && type != '%')
        numbers_add_general(out, size, precision, is_alternate, !type);
    else
        numbers_add_fixed(out, size, precision, is_alternate);
    if (type == '%') mochi_buffer_add_char(out, '%');
}

// Long division of the decimal digits, which serves an int and a bigint alike.
static void numbers_change_base(mochi_buffer *digits, unsigned base) {
    mochi_buffer reversed = {0};
    for (size_t first = 0; first < digits->size;) {
        unsigned rest = 0;
        for (size_t i = first; i < digits->size; i++) {
            rest = rest * 10 + (unsigned)(digits->bytes[i] - '0');
            digits->bytes[i] = (char)('0' + rest / base);
            rest %= base;
        }
        mochi_buffer_add_char(&reversed, "0123456789abcdef"[rest]);
        while (first < digits->size && digits->bytes[first] == '0') first++;
    }
    for (digits->size = 0; reversed.size;) mochi_buffer_add_char(digits, reversed.bytes[--reversed.size]);
    mochi_buffer_free(&reversed);
}

// Returns whether it is negative.
static bool numbers_add_whole(mochi_buffer *out, mochi_view number, unsigned base) {
    mochi_format_value(out, number.type, number.at, MOCHI_STYLE_PRINT);
    bool is_negative = out->bytes[0] == '-';
    if (is_negative) memmove(out->bytes, out->bytes + 1, --out->size);
    if (base != 10) numbers_change_base(out, base);
    return is_negative;
}

// Zeros that pad a number are grouped with its digits, up to the width that is `wanted`.
static void numbers_group(mochi_buffer *out, char separator, size_t size, mochi_int wanted) {
    size_t digits = strspn(mochi_buffer_text(out), size == 3 ? "0123456789" : "0123456789abcdef"), padded = digits;
    if (!digits) return;
    while ((mochi_int)(out->size - digits + padded + (padded - 1) / size) < wanted) padded++;
    mochi_buffer grouped = {0};
    for (size_t left = padded; left; left--) {
        mochi_buffer_add_char(&grouped, left > digits ? '0' : out->bytes[digits - left]);
        if (left > 1 && (left - 1) % size == 0) mochi_buffer_add_char(&grouped, separator);
    }
    mochi_buffer_add(&grouped, out->bytes + digits, out->size - digits);
    mochi_buffer_free(out);
    *out = grouped;
}

static void numbers_add_character(mochi_buffer *out, mochi_view number, mochi_site site) {
    mochi_int code = 0;
    mochi_cast(number.type, &mochi_i64__type, number.at, &code, site);
    if (code >= 0 && code <= LAST_CODE_POINT)
        mochi_buffer_add_code_point(out, (uint32_t)code);
    else
        mochi_raise_format(site, MOCHI_ERR_OVERFLOW, "%lld is no code point", (long long)code);
}

static double numbers_as_float(mochi_view number) {
    if (number.type->kind == MOCHI_FLOAT) return MOCHI_READ(double, number);
    if (number.type->kind == MOCHI_INT) return (double)MOCHI_READ(mochi_int, number);
    double value = 0;
    number.type->exact->convert(number, MOCHI_FLOAT, &value);
    return value;
}

size_t mochi_template_add_number(mochi_buffer *out, mochi_view number, mochi_template_specification how,
                                 mochi_site site) {
    char type = how.style.is.type, prefix[4] = "";
    if (type == 'c') {
        numbers_add_character(out, number, site);
        return 0;
    }
    unsigned base = type == 'b' ? 2 : type == 'o' ? 8 : type == 'x' || type == 'X' ? 16 : 10;
    bool is_whole = number.type->kind == MOCHI_INT || number.type->kind == MOCHI_BIGINT, is_negative;
    if (is_whole && (!type || !strchr("eEfFgG%", type))) {
        is_negative = numbers_add_whole(out, number, base);
    } else {
        double value = numbers_as_float(number);
        numbers_add_float(out, fabs(value), how);
        bool shows_zero = how.style.is.drops_minus_zero && isfinite(value) &&
                          strcspn(mochi_buffer_text(out), "123456789") >= strcspn(out->bytes, "e");
        is_negative = signbit(value) && !isnan(value) && !shows_zero;
    }
    size_t size = 0;
    if (is_negative || (how.style.is.sign && how.style.is.sign != '-'))
        prefix[size++] = is_negative ? '-' : how.style.is.sign;
    if (base != 10 && how.style.is.is_alternate) {
        prefix[size++] = '0';
        prefix[size++] = type;
    }
    bool pads_digits = how.style.is.fill == '0' && how.style.is.align == '=';
    if (how.style.is.grouping)
        numbers_group(out, how.style.is.grouping, base == 10 ? 3 : 4, pads_digits ? how.width - (mochi_int)size : 0);
    for (size_t i = 0; isupper(type) && i < out->size; i++) out->bytes[i] = (char)toupper(out->bytes[i]);
    if (size) numbers_insert(out, 0, prefix);
    return size;
}
