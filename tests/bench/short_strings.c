// Compares two ways to keep short text inline: 7 bytes in one word, as the runtime does, and 22 bytes in three.
// Both use the runtime's allocator, hash and sort, so only the layout differs. Run it with `make bench-strings`.
#include "../../runtime/collections/maps.h"
#include "../../runtime/core/memory.h"
#include "../../runtime/text/strings.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { COUNT = 1 << 20, TABLE_SIZE = 2 * COUNT, VOCABULARY = 200000, LONGEST = 40, WIDE_SIZE = 22, REPEATS = 5 };

// Inline text is padded with zeros. Longer text is a mochi_str in the first word, and `size` is then 255.
typedef union {
    uint64_t words[3];
    struct {
        char bytes[WIDE_SIZE];
        uint8_t length, size;
    };
} Wide;

static char source[VOCABULARY + LONGEST + sizeof(Wide)];
static mochi_str source_text;
static struct { uint32_t start, size; } pieces[COUNT];

MOCHI_HELPER mochi_str narrow_cut(size_t start, size_t size) {
    return mochi_str_slice(source_text, (mochi_int)start, (mochi_int)(start + size));
}
MOCHI_HELPER uint64_t narrow_hash(const mochi_str *s) { return mochi_str_hash(*s); }
MOCHI_HELPER bool narrow_equal(const mochi_str *a, const mochi_str *b) { return MOCHI_STR_EQUAL(*a, *b); }
MOCHI_HELPER void narrow_release(const mochi_str *s) { mochi_str_release(*s); }
static bool narrow_is_before(const void *a, const void *b) {
    return mochi_str_compare(*(const mochi_str *)a, *(const mochi_str *)b) < 0;
}

MOCHI_HELPER bool wide_is_long(const Wide *s) { return s->size == UINT8_MAX; }

MOCHI_HELPER uint64_t wide_word(size_t start, size_t size, size_t index) {
    size_t kept = size > 8 * index ? size - 8 * index : 0;
    return mochi_load_word(source + start + 8 * index) & (kept >= 8 ? UINT64_MAX : ((uint64_t)1 << 8 * kept) - 1);
}

MOCHI_HELPER Wide wide_cut(size_t start, size_t size) {
    if (size > WIDE_SIZE) return (Wide){{narrow_cut(start, size), 0, (uint64_t)UINT8_MAX << 56}};
    return (Wide){{wide_word(start, size, 0), wide_word(start, size, 1), wide_word(start, size, 2) | size * 257 << 48}};
}

MOCHI_HELPER uint64_t wide_hash(const Wide *s) {
    if (wide_is_long(s)) return mochi_str_hash(s->words[0]);
    return mochi_hash_mix(s->words[1] * 0x9E3779B97F4A7C15 + s->words[2], s->words[0]);
}

MOCHI_HELPER bool wide_equal(const Wide *a, const Wide *b) {
    if (a->words[2] != b->words[2] || a->words[1] != b->words[1]) return false;
    return a->words[0] == b->words[0] || (wide_is_long(a) && mochi_str_equal_long(a->words[0], b->words[0]));
}

MOCHI_HELPER void wide_release(const Wide *s) {
    if (wide_is_long(s)) mochi_str_release(s->words[0]);
}

// The text here has no NUL, so the padding orders a prefix first.
static bool wide_is_before(const void *left, const void *right) {
    const Wide *a = left, *b = right;
    if (wide_is_long(a) && wide_is_long(b)) return mochi_str_compare(a->words[0], b->words[0]) < 0;
    const char *x = wide_is_long(a) ? mochi_str_bytes(a->words) : a->bytes;
    const char *y = wide_is_long(b) ? mochi_str_bytes(b->words) : b->bytes;
    uint64_t first = __builtin_bswap64(mochi_load_word(x)), second = __builtin_bswap64(mochi_load_word(y));
    return first != second ? first < second : memcmp(x, y, WIDE_SIZE) < 0;
}

// Cuts the pieces into a list, counts the different ones in a table, sorts them and frees them.
#define WORKLOAD(name, T)                                                                                              \
    static long name##_run(void) {                                                                                     \
        T *list = mochi_alloc(COUNT * sizeof(T));                                                                      \
        T *table = memset(mochi_alloc(TABLE_SIZE * sizeof(T)), 0, TABLE_SIZE * sizeof(T));                             \
        long different = 0;                                                                                            \
        for (size_t i = 0; i < COUNT; i++) list[i] = name##_cut(pieces[i].start, pieces[i].size);                      \
        for (size_t i = 0; i < COUNT; i++) {                                                                           \
            size_t slot = name##_hash(&list[i]) % TABLE_SIZE;                                                          \
            while (mochi_load_word(&table[slot]) && !name##_equal(&table[slot], &list[i]))                             \
                slot = (slot + 1) % TABLE_SIZE;                                                                        \
            if (!mochi_load_word(&table[slot])) table[slot] = list[i], different++;                                    \
        }                                                                                                              \
        mochi_sort(list, COUNT / 8, sizeof(T), name##_is_before);                                                      \
        for (size_t i = 0; i < COUNT; i++) name##_release(&list[i]);                                                   \
        mochi_free(table, TABLE_SIZE * sizeof(T));                                                                     \
        mochi_free(list, COUNT * sizeof(T));                                                                           \
        return different;                                                                                              \
    }

WORKLOAD(narrow, mochi_str)
WORKLOAD(wide, Wide)

static long timed(long (*run)(void), double *best) {
    clock_t start = clock();
    long result = run();
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (*best == 0 || seconds < *best) *best = seconds;
    return result;
}

static bool report(int shortest, int longest) {
    for (size_t i = 0; i < COUNT; i++) {
        pieces[i].start = (uint32_t)mochi_random_int(0, VOCABULARY, 0);
        pieces[i].size = shortest + pieces[i].start % (longest - shortest + 1);
    }
    double narrow = 0, wide = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++)
        if (timed(narrow_run, &narrow) != timed(wide_run, &wide)) return false;
    printf("%2d to %2d bytes  %6.1f ms  %6.1f ms  %.2f\n", shortest, longest, narrow * 1e3, wide * 1e3, narrow / wide);
    return true;
}

int main(void) {
    mochi_random_seed(1);
    for (size_t i = 0; i < sizeof source; i++) source[i] = (char)mochi_random_int('a', 'z' + 1, 0);
    source_text = mochi_str_from_bytes(source, sizeof source);
    puts("strings of       one word  three words  ratio");
    if (report(1, 1) && report(1, 7) && report(1, 10) && report(8, WIDE_SIZE) && report(WIDE_SIZE + 1, LONGEST))
        return 0;
    fputs("the two layouts disagree\n", stderr);
    return 1;
}
