// Rounding and remainders of floats.
#include "mochi/mochi.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

double mochi_float_remainder(double a, double b) { return fmod(a, b); }

// Scaling may itself round a value onto a half. `excess` has the sign of what the exact value has beyond `scaled`.
static double rounding_settle(double scaled, double excess) {
    bool falls_short = fabs(scaled - trunc(scaled)) == 0.5 && (scaled > 0 ? excess < 0 : excess > 0);
    return falls_short ? trunc(scaled) : round(scaled);
}

double mochi_math_round_to(double x, mochi_int digits) {
    enum { LARGEST_EXACT_POWER = 22, MOST_DIGITS = 330 };
    double scale = pow(10, fabs((double)digits));
    if (digits < 0)
        return isinf(scale) && isfinite(x) ? 0 * x : rounding_settle(x / scale, fma(-(x / scale), scale, x)) * scale;
    if (digits <= LARGEST_EXACT_POWER)
        return fabs(x * scale) < 0x1p53 ? rounding_settle(x * scale, fma(x, scale, -(x * scale))) / scale : x;
    if (digits > MOST_DIGITS || !(fabs(x) < 1)) return x;
    char text[sizeof "-0." + MOST_DIGITS];
    snprintf(text, sizeof text, "%.*f", (int)digits, x);
    return strtod(text, NULL);
}
