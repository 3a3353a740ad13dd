// SHA-256, as FIPS 180-4 defines it.
#include "mochi/mochi.h"

#include <math.h>
#include <string.h>

enum { SHA_BLOCK_SIZE = 64, SHA_ROUNDS = 64, SHA_WORDS = 8 };

static MOCHI_PER_THREAD uint32_t sha_initial[SHA_WORDS], sha_round_constants[SHA_ROUNDS];

static uint32_t sha_fraction(double root) { return (uint32_t)((root - floor(root)) * 0x1p32); }

// The constants are the first bits after the point of the square and cube roots of the first primes.
static void sha_find_constants(void) {
    for (int count = 0, number = 2; count < SHA_ROUNDS; number++) {
        int divisor = 2;
        while (number % divisor) divisor++;
        if (divisor < number) continue;
        if (count < SHA_WORDS) sha_initial[count] = sha_fraction(sqrt(number));
        sha_round_constants[count++] = sha_fraction(cbrt(number));
    }
}

static uint32_t sha_rotate(uint32_t x, int count) { return x >> count | x << (32 - count); }

static void sha_compress(uint32_t state[SHA_WORDS], const uint8_t block[SHA_BLOCK_SIZE]) {
    uint32_t w[SHA_ROUNDS];
    memcpy(w, block, SHA_BLOCK_SIZE);
    for (int t = 0; t < 16; t++) w[t] = __builtin_bswap32(w[t]);
    for (int t = 16; t < SHA_ROUNDS; t++)
        w[t] = w[t - 16] + (sha_rotate(w[t - 15], 7) ^ sha_rotate(w[t - 15], 18) ^ w[t - 15] >> 3) + w[t - 7] +
               (sha_rotate(w[t - 2], 17) ^ sha_rotate(w[t - 2], 19) ^ w[t - 2] >> 10);

    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
    for (int t = 0; t < SHA_ROUNDS; t++) {
        uint32_t first = h + (sha_rotate(e, 6) ^ sha_rotate(e, 11) ^ sha_rotate(e, 25)) + ((e & f) ^ (~e & g)) +
                         sha_round_constants[t] + w[t];
        uint32_t second = (sha_rotate(a, 2) ^ sha_rotate(a, 13) ^ sha_rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
        h = g, g = f, f = e, e = d + first;
        d = c, c = b, b = a, a = first + second;
    }
    const uint32_t mixed[SHA_WORDS] = {a, b, c, d, e, f, g, h};
    for (int i = 0; i < SHA_WORDS; i++) state[i] += mixed[i];
}

// The message is followed by one set bit, zeros, and its length in bits.
static uint8_t sha_padded_byte(const mochi_list *bytes, mochi_int padded_size, mochi_int index) {
    if (index < bytes->length) return (uint8_t)MOCHI_ITEMS(mochi_int, bytes)[index];
    if (index == bytes->length) return 0x80;
    mochi_int from_end = padded_size - 1 - index;
    return from_end < 8 ? (uint8_t)((uint64_t)bytes->length * 8 >> 8 * from_end) : 0;
}

mochi_list *mochi_sha256(mochi_list *bytes) {
    if (!sha_initial[0]) sha_find_constants();
    uint32_t state[SHA_WORDS];
    memcpy(state, sha_initial, sizeof state);
    mochi_int padded_size = ((bytes->length + 8) / SHA_BLOCK_SIZE + 1) * SHA_BLOCK_SIZE;
    for (mochi_int start = 0; start < padded_size; start += SHA_BLOCK_SIZE) {
        uint8_t block[SHA_BLOCK_SIZE];
        for (int i = 0; i < SHA_BLOCK_SIZE; i++) block[i] = sha_padded_byte(bytes, padded_size, start + i);
        sha_compress(state, block);
    }
    mochi_list *digest = mochi_list_new(&mochi_i64__type, sizeof state);
    for (int i = 0; i < digest->length; i++)
        MOCHI_ITEMS(mochi_int, digest)[i] = state[i / 4] >> (24 - i % 4 * 8) & 0xFF;
    return digest;
}
