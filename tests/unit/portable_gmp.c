// The stand-in for GMP, on numbers whose limbs provoke carries and wrong guesses. Its results are checked against each
// other here, and against GMP's in tests/targets.py.
#include "../../runtime/stand_ins/gmp.h"
#include "unit.h"

enum { ROUNDS = 20000, MOST_LIMBS = 5 };

static uint64_t next_random(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return state ^ state >> 32;
}

static Whole random_whole(void) {
    static const uint64_t edges[] = {0, 1, UINT64_MAX, UINT64_MAX - 1, 1ULL << 63, (1ULL << 63) - 1};
    Whole a = whole_new(next_random() % (MOST_LIMBS + 1), next_random() % 2);
    for (size_t i = 0; i < a.count; i++) a.limbs[i] = next_random() % 4 ? edges[next_random() % 6] : next_random();
    return whole_trimmed(a);
}

static bool is_equal(Whole a, Whole b) { return a.is_negative == b.is_negative && !whole_compare_magnitudes(a, b); }

static bool divides_back(Whole a, Whole b) {
    Whole rest, quotient = whole_quotient(a, b, &rest);
    bool is_reduced = whole_compare_magnitudes(rest, b) < 0 && (!rest.count || rest.is_negative == a.is_negative);
    mpz_addmul(&rest, &quotient, &b);
    bool holds = is_reduced && is_equal(rest, a);
    mpz_clears(&rest, &quotient, NULL);
    return holds;
}

static bool reads_back(Whole a) {
    char text[MOST_LIMBS * 20 + 2];
    size_t size = (size_t)(whole_write(text, a, 10) - text);
    Whole read = {0};
    mpz_set_str(&read, text + a.is_negative, 10);
    bool holds = !whole_compare_magnitudes(read, a) && size <= mpz_sizeinbase(&a, 10) + a.is_negative;
    whole_free(read);
    return holds;
}

static const char *text_of_float(double value) {
    static char text[100];
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, value);
    mpq_get_str(text, 10, exact);
    mpq_clear(exact);
    return text;
}

int main(void) {
    int bad_divisions = 0, bad_texts = 0;
    for (int round = 0; round < ROUNDS; round++) {
        Whole a = random_whole(), b = random_whole();
        bad_divisions += b.count && !divides_back(a, b);
        bad_texts += !reads_back(a);
        mpz_clears(&a, &b, NULL);
    }
    CHECK(bad_divisions == 0);
    CHECK(bad_texts == 0);
    CHECK_TEXT(text_of_float(0), "0");
    CHECK_TEXT(text_of_float(-0.1), "-3602879701896397/36028797018963968");
    CHECK_TEXT(text_of_float(1e30), "1000000000000000019884624838656");
    return unit_summary();
}
