#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    long n, room = 100000, seed = 1;
    if (scanf("%ld", &n) != 1) return 1;
    long *best = calloc(room + 1, sizeof *best);
    for (long i = 0; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        long weight = seed % 500 + 1, worth = seed % 991;
        for (long w = room; w >= weight; w--)
            if (best[w - weight] + worth > best[w]) best[w] = best[w - weight] + worth;
    }
    printf("%ld\n", best[room]);
}
