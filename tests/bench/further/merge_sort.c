#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long *sorted(const long *xs, long n) {
    long *out = malloc(n * sizeof *out);
    if (n < 2) return memcpy(out, xs, n * sizeof *out);
    long half = n / 2, *a = sorted(xs, half), *b = sorted(xs + half, n - half), i = 0, j = 0, k = 0;
    while (i < half && j < n - half) out[k++] = a[i] <= b[j] ? a[i++] : b[j++];
    while (i < half) out[k++] = a[i++];
    while (j < n - half) out[k++] = b[j++];
    free(a);
    free(b);
    return out;
}

int main(void) {
    long n, seed = 1;
    if (scanf("%ld", &n) != 1) return 1;
    long *xs = malloc(n * sizeof *xs);
    for (long i = 0; i < n; i++) xs[i] = seed = seed * 48271 % 2147483647;
    xs = sorted(xs, n);
    printf("%ld %ld %ld\n", xs[0], xs[n / 2], xs[n - 1]);
}
