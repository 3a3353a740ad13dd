#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t key, count;
} Slot; /* count 0 marks a free slot */
static Slot *slots;
static long bits = 4, used;

static Slot *find(int64_t key) {
    uint64_t i = (uint64_t)key * 0x9E3779B97F4A7C15u >> (64 - bits);
    while (slots[i].count && slots[i].key != key) i = (i + 1) & ((1L << bits) - 1);
    return &slots[i];
}
static void grow(void) {
    Slot *old = slots;
    long size = 1L << bits++;
    slots = calloc(2 * size, sizeof *slots);
    for (long i = 0; i < size; i++)
        if (old[i].count) *find(old[i].key) = old[i];
    free(old);
}

int main(void) {
    long n, seed = 1, repeats = 0;
    if (scanf("%ld", &n) != 1) return 1;
    slots = calloc(1L << bits, sizeof *slots);
    for (long i = 0; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        int64_t key = seed % 500000 * 4099;
        Slot *slot = find(key);
        if (slot->count) {
            repeats += ++slot->count;
            continue;
        }
        *slot = (Slot){key, 1};
        if (++used * 4 > 3L << bits) grow();
    }
    printf("%ld %ld\n", used, repeats);
}
