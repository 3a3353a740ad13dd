// Numbers as text, and back.
#include "number_text.h"
#include "../core/buffer.h"
#include "../core/error_messages.h"
#include "../text/strings.h"
#include "exact.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_MOST_DIGITS = 24 };

char *mochi_digits_before(char *end, uint64_t value) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
                                "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
                                "8081828384858687888990919293949596979899";
    for (; value >= 100; value /= 100) memcpy(end -= 2, pairs + value % 100 * 2, 2);
    memcpy(end - 2, pairs + value * 2, 2);
    return end - 1 - (value >= 10);
}

static char *number_int_before(char *end, mochi_int value) {
    char *start = mochi_digits_before(end, value < 0 ? -(uint64_t)value : (uint64_t)value);
    if (value < 0) *--start = '-';
    return start;
}

// Copying a fixed size is faster than copying the digits alone.
void mochi_format_int(mochi_buffer *buffer, mochi_int value) {
    char digits[2 * NUMBER_MOST_DIGITS] = {0}, *end = digits + NUMBER_MOST_DIGITS;
    const char *start = number_int_before(end, value);
    memcpy(mochi_buffer_room(buffer, NUMBER_MOST_DIGITS), start, NUMBER_MOST_DIGITS);
    buffer->size += (size_t)(end - start);
}

mochi_str mochi_str_of_int(mochi_int value) {
    if (value >= 0 && value < 10000000) {
        uint64_t word = 0, size = 0, rest = (uint64_t)value;
        do word = word << 8 | ('0' + rest % 10), size++;
        while (rest /= 10);
        return mochi_short_str(word, size, size);
    }
    char digits[NUMBER_MOST_DIGITS], *end = digits + sizeof digits, *start = number_int_before(end, value);
    return mochi_str_from_counted(start, (size_t)(end - start), (size_t)(end - start));
}

static void number_add_zeros(mochi_buffer *buffer, int count) {
    memset(mochi_buffer_room(buffer, (size_t)count), '0', (size_t)count);
    buffer->size += (size_t)count;
}

// With the point after `whole` digits, which may lie outside them.
static void number_add_digits(mochi_buffer *buffer, const char *digits, int count, int whole) {
    int before = whole < 0 ? 0 : whole < count ? whole : count;
    mochi_buffer_add(buffer, digits, (size_t)before);
    number_add_zeros(buffer, whole <= 0 ? 1 : whole - before);
    if (before == count) return;
    mochi_buffer_add_char(buffer, '.');
    if (whole < 0) number_add_zeros(buffer, -whole);
    mochi_buffer_add(buffer, digits + before, (size_t)(count - before));
}

// Plain when the exponent is from `least` to `most`.
static void number_format_float(mochi_buffer *buffer, double value, int least, int most, bool pads_exponent) {
    if (!isfinite(value)) {
        mochi_buffer_add_text(buffer, isnan(value) ? "NaN" : value > 0 ? "+Inf" : "-Inf");
        return;
    }
    if (signbit(value)) mochi_buffer_add_char(buffer, '-');
    mochi_float_digits decimal = value == 0 ? (mochi_float_digits){0} : mochi_shortest_decimal(fabs(value));
    char text[NUMBER_MOST_DIGITS], *digits = mochi_digits_before(text + sizeof text, decimal.digits);
    int count = (int)(text + sizeof text - digits), exponent = count + decimal.exponent - 1;
    bool is_plain = exponent >= least && exponent <= most;
    number_add_digits(buffer, digits, count, is_plain ? exponent + 1 : 1);
    if (is_plain) return;
    mochi_buffer_add_text(buffer, exponent < 0 ? "e-" : "e+");
    if (pads_exponent && abs(exponent) < 10) mochi_buffer_add_char(buffer, '0');
    mochi_format_int(buffer, abs(exponent));
}

void mochi_format_float(mochi_buffer *buffer, double value) { number_format_float(buffer, value, -4, 5, true); }
void mochi_format_float_json(mochi_buffer *buffer, double value) { number_format_float(buffer, value, -6, 20, false); }
void mochi_format_float_plain(mochi_buffer *buffer, double value) {
    number_format_float(buffer, value, INT32_MIN, INT32_MAX, false);
}

mochi_str mochi_str_of_float(double value) {
    mochi_buffer text = {0};
    mochi_format_float(&text, value);
    return mochi_buffer_into_str(&text);
}

static unsigned number_digit(char c) {
    unsigned decimal = (unsigned)(c - '0'), letter = (unsigned)((c | 0x20) - 'a');
    return decimal < 10 ? decimal : letter < 26 ? letter + 10 : 36;
}

bool mochi_scan_int(const char *bytes, size_t size, int base, mochi_int *result) {
    bool is_negative = size && bytes[0] == '-';
    size_t i = is_negative || (size && bytes[0] == '+');
    if (i == size) return false;
    uint64_t magnitude = 0;
    for (; i < size; i++) {
        unsigned digit = number_digit(bytes[i]);
        if (digit >= (unsigned)base || __builtin_mul_overflow(magnitude, (unsigned)base, &magnitude) ||
            __builtin_add_overflow(magnitude, digit, &magnitude))
            return false;
    }
    if (magnitude > (uint64_t)INT64_MAX + is_negative) return false;
    *result = (mochi_int)(is_negative ? -magnitude : magnitude);
    return true;
}

// Up to 15 digits and their power of ten are both exact, so one division rounds correctly.
static bool number_scan_short_float(const char *bytes, size_t size, double *result) {
    size_t i = bytes[0] == '-', count = 0;
    double digits = 0, scale = 0;
    for (; i < size; i++) {
        if (bytes[i] == '.' && scale == 0) {
            scale = 1;
            continue;
        }
        if (number_digit(bytes[i]) > 9 || ++count > 15) return false;
        digits = digits * 10 + (bytes[i] - '0');
        scale *= 10;
    }
    *result = (bytes[0] == '-' ? -digits : digits) / (scale == 0 ? 1 : scale);
    return count > 0;
}

bool mochi_scan_float(const char *bytes, size_t size, double *result) {
    if (!size) return false;
    if (number_scan_short_float(bytes, size, result)) return true;
    mochi_buffer copy = {0};
    mochi_buffer_add(&copy, bytes, size);
    const char *text = mochi_buffer_text(&copy);
    char *end;
    *result = strtod(text, &end);
    // strtod also takes white space, hexadecimal and NaN(...), and turns a huge number into infinity.
    bool is_valid =
        end == text + size && !strpbrk(text, " \t\n\v\f\rxX(") && (!isinf(*result) || number_digit(text[size - 1]) > 9);
    mochi_buffer_free(&copy);
    return is_valid;
}

bool mochi_scan_number(const mochi_type *type, const char *bytes, size_t size, void *result) {
    if (type->exact) return type->exact->scan(type->kind, bytes, size, result);
    return type->kind == MOCHI_INT ? mochi_scan_int(bytes, size, 10, result) : mochi_scan_float(bytes, size, result);
}

mochi_int mochi_int_of_str_in_base(mochi_str text, mochi_int base, mochi_site site) {
    mochi_int value = 0;
    if (base < 2 || base > 36) {
        mochi_raise_format(site, MOCHI_ERR_PARSE, "a base must be from 2 to 36, not %lld", (long long)base);
        return 0;
    }
    if (mochi_scan_int(mochi_str_bytes(&text), (size_t)MOCHI_STR_SIZE(text), (int)base, &value)) return value;
    mochi_str trimmed = mochi_str_trim(text);
    bool is_valid = mochi_scan_int(mochi_str_bytes(&trimmed), (size_t)MOCHI_STR_SIZE(trimmed), (int)base, &value);
    mochi_str_release(trimmed);
    if (!is_valid) mochi_raise_bad_text("int", text, site);
    return value;
}

mochi_int mochi_int_of_str(mochi_str text, mochi_site site) {
    mochi_int value = 0, left = text & 1 ? MOCHI_STR_SIZE(text) : 0;
    for (uint64_t bytes = text >> 8; left && (uint8_t)(bytes - '0') < 10; bytes >>= 8) {
        value = value * 10 + (mochi_int)(bytes & 15);
        if (!--left) return value;
    }
    return mochi_int_of_str_in_base(text, 10, site);
}

double mochi_float_of_str(mochi_str text, mochi_site site) {
    double value = 0;
    mochi_str trimmed = mochi_str_trim(text);
    bool is_valid = mochi_scan_float(mochi_str_bytes(&trimmed), (size_t)MOCHI_STR_SIZE(trimmed), &value);
    mochi_str_release(trimmed);
    if (!is_valid) mochi_raise_bad_text("float", text, site);
    return value;
}
