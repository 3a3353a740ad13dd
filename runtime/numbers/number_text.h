// Numbers as text, and back.
#ifndef MOCHI_NUMBERS_NUMBER_TEXT_H
#define MOCHI_NUMBERS_NUMBER_TEXT_H

#include "../core/buffer.h"
#include "mochi/mochi.h"

void mochi_format_int(mochi_buffer *buffer, mochi_int value);
void mochi_format_float(mochi_buffer *buffer, double value);       // 3, 0.1, 1e+06, +Inf, NaN
void mochi_format_float_plain(mochi_buffer *buffer, double value); // 3, 0.1, 1000000, +Inf, NaN
void mochi_format_float_json(mochi_buffer *buffer, double value);  // plain from 1e-6 to below 1e21; finite values only

// Each is false unless all of the text is one value in range. None skips white space.
bool mochi_scan_int(const char *bytes, size_t size, int base, mochi_int *result);
bool mochi_scan_float(const char *bytes, size_t size, double *result);
// Into an int, float, bigint or bigrat.
bool mochi_scan_number(const mochi_type *type, const char *bytes, size_t size, void *result);

// The digits of `value`, written backwards from `end`. Returns where they start.
char *mochi_digits_before(char *end, uint64_t value);

// value = digits * 10^exponent, with the fewest digits that read back as a finite, positive float.
typedef struct {
    uint64_t digits;
    int exponent;
} mochi_float_digits;
mochi_float_digits mochi_shortest_decimal(double value);

#endif
