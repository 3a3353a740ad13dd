// The shortest decimal that reads back as a float, by Giulietti's Schubfach method: scale the float and the two
// midpoints to its neighbours by a power of ten, then pick the roundest integer that lies between the midpoints.
#include "number_text.h"

enum { SHORTEST_LEAST_POWER = -292, SHORTEST_MOST_POWER = 324, SHORTEST_LIMBS = 40 };

// The leading 128 bits of 10^power, rounded up. Working them out on first use saves a 10 KB table in each program.
static __uint128_t shortest_compute_power(int power) {
    uint32_t limbs[SHORTEST_LIMBS] = {0};
    limbs[power < 0 ? SHORTEST_LIMBS - 1 : 4] = 1;
    for (int i = 0; i < power; i++)
        for (uint64_t limb = 0, carry = 0; limb < SHORTEST_LIMBS; limb++, carry >>= 32)
            limbs[limb] = (uint32_t)(carry += (uint64_t)limbs[limb] * 10);
    for (int i = 0; i > power; i--)
        for (uint64_t limb = SHORTEST_LIMBS, rest = 0; limb--; rest %= 10)
            limbs[limb] = (uint32_t)((rest = rest << 32 | limbs[limb]) / 10);

    __uint128_t leading = 0;
    bool is_inexact = power < 0;
    for (int bit = SHORTEST_LIMBS * 32; bit--;) {
        unsigned digit = limbs[bit / 32] >> bit % 32 & 1;
        if (leading >> 127)
            is_inexact |= digit;
        else
            leading = leading << 1 | digit;
    }
    return leading + is_inexact;
}

static __uint128_t shortest_power(int power) {
    static MOCHI_PER_THREAD __uint128_t known[SHORTEST_MOST_POWER - SHORTEST_LEAST_POWER + 1];
    __uint128_t *entry = &known[power - SHORTEST_LEAST_POWER];
    return *entry ? *entry : (*entry = shortest_compute_power(power));
}

// The top 64 bits of the product, made odd if it has a fraction, so that comparing with an even number is exact.
static uint64_t shortest_scale(__uint128_t power, uint64_t value) {
    __uint128_t product = (power >> 64) * value + ((__uint128_t)(uint64_t)power * value >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

// The three are in quarters. Gives the multiple of `unit` next to `middle` if just one is in range, else 0.
static uint64_t shortest_only_multiple(uint64_t low, uint64_t middle, uint64_t high, uint64_t unit) {
    uint64_t below = middle / 4 / unit * unit;
    bool has_below = low <= 4 * below, has_above = 4 * (below + unit) <= high;
    return has_below == has_above ? 0 : has_below ? below : below + unit;
}

static mochi_float_digits shortest_with_zeros(double value) {
    uint64_t bits = mochi_load_word(&value), fraction = bits & (((uint64_t)1 << 52) - 1);
    int biased = (int)(bits >> 52), binary_exponent = (biased ? biased : 1) - 1075;
    uint64_t significand = biased ? fraction | (uint64_t)1 << 52 : fraction;
    bool is_lopsided = !fraction && biased > 1; // the float below is half as far as the one above

    // Fixed-point logarithms: log10(2), log10(4/3) and log2(10).
    int exponent = (binary_exponent * 1262611 - (is_lopsided ? 524031 : 0)) >> 22;
    int shift = binary_exponent + (-exponent * 1741647 >> 19) + 1;
    __uint128_t power = shortest_power(-exponent);

    uint64_t is_open = significand & 1; // a midpoint reads back as the even neighbour
    uint64_t low = shortest_scale(power, (4 * significand - 2 + is_lopsided) << shift) + is_open;
    uint64_t middle = shortest_scale(power, 4 * significand << shift);
    uint64_t high = shortest_scale(power, (4 * significand + 2) << shift) - is_open;

    uint64_t digits = middle >= 40 ? shortest_only_multiple(low, middle, high, 10) : 0;
    if (!digits) digits = shortest_only_multiple(low, middle, high, 1);
    if (!digits) digits = (middle + 1 + (middle >> 2 & 1)) / 4; // the nearer, and of two as near the even one
    return (mochi_float_digits){digits, exponent};
}

mochi_float_digits mochi_shortest_decimal(double value) {
    bool is_small_whole = value < 0x1p53 && (double)(mochi_int)value == value;
    mochi_float_digits decimal = is_small_whole ? (mochi_float_digits){(uint64_t)value, 0} : shortest_with_zeros(value);
    for (; decimal.digits % 10000 == 0; decimal.exponent += 4) decimal.digits /= 10000;
    for (; decimal.digits % 10 == 0; decimal.exponent++) decimal.digits /= 10;
    return decimal;
}
