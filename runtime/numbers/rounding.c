// Rounding and remainders of floats.
#include "mochi/mochi.h"

#include <math.h>

double mochi_float_remainder(double a, double b) { return fmod(a, b); }

double mochi_math_round_to(double x, mochi_int digits) {
    double scale = pow(10, fabs((double)digits));
    if (digits < 0) return isinf(scale) && isfinite(x) ? 0 * x : round(x / scale) * scale;
    return fabs(x * scale) < 0x1p53 ? round(x * scale) / scale : x;
}
