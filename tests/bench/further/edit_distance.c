#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *text(long n, long seed) {
    char *out = malloc(n);
    for (long i = 0; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        out[i] = "acgt"[seed % 4];
    }
    return out;
}
static long least(long a, long b) { return a < b ? a : b; }

int main(void) {
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    char *a = text(n, 1), *b = text(n, 2);
    long *above = malloc((n + 1) * sizeof *above), *row = malloc((n + 1) * sizeof *row);
    for (long j = 0; j <= n; j++) above[j] = j;
    for (long i = 1; i <= n; i++) {
        row[0] = i;
        for (long j = 1; j <= n; j++)
            row[j] = least(least(above[j] + 1, row[j - 1] + 1), above[j - 1] + (a[i - 1] != b[j - 1]));
        long *spare = above;
        above = row;
        row = spare;
    }
    printf("%ld\n", above[n]);
}
