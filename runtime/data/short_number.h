// Nearly every number of a large file is a few digits, perhaps with a point where the column has had one before.
#ifndef MOCHI_DATA_SHORT_NUMBER_H
#define MOCHI_DATA_SHORT_NUMBER_H

#include "reader.h"

enum { MOCHI_SHORT_DIGITS = 15 };

// Both the digits and the power of ten are exact doubles, so their quotient is rounded correctly.
MOCHI_HELPER double mochi_short_float(uint64_t digits, size_t decimals) {
    static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    return (double)(int64_t)digits / powers[decimals];
}

// Appends them to *value, and gives their number.
MOCHI_HELPER size_t mochi_take_digits(const char **cursor, const char *end, uint64_t *value) {
    const char *start = *cursor, *at = start;
    uint64_t digits = *value;
    for (unsigned digit; at < end && (digit = (unsigned)(*at - '0')) < 10; at++) digits = digits * 10 + digit;
    *value = digits;
    *cursor = at;
    return at - start;
}

// False for anything else, which mochi_read_number then decides.
MOCHI_HELPER bool mochi_read_short_number(const mochi_column *column, mochi_kind kind, mochi_slice text, void *result) {
    if (!column->unit || *column->unit || !text.size || text.size > MOCHI_SHORT_DIGITS) return false;
    bool is_negative = *text.bytes == '-';
    const char *at = text.bytes + is_negative, *end = mochi_slice_end(text);
    uint64_t digits = 0;
    size_t decimals = 0;
    if (!mochi_take_digits(&at, end, &digits)) return false;
    if (kind == MOCHI_FLOAT && at < end && column->decimal.reading == MOCHI_DECIMAL_POINT && *at++ == '.')
        decimals = mochi_take_digits(&at, end, &digits);
    if (at < end || !mochi_byte_is_digit(end[-1])) return false;
    if (kind == MOCHI_INT) *(mochi_int *)result = (mochi_int)(is_negative ? -digits : digits);
    if (kind == MOCHI_FLOAT)
        *(double *)result = is_negative ? -mochi_short_float(digits, decimals) : mochi_short_float(digits, decimals);
    return kind == MOCHI_INT || kind == MOCHI_FLOAT;
}

#endif
