#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void swap(int64_t *xs, long i, long j) {
    int64_t t = xs[i];
    xs[i] = xs[j];
    xs[j] = t;
}

static void quicksort(int64_t *xs, long lo, long hi) {
    if (lo >= hi) return;
    int64_t pivot = xs[hi];
    long cut = lo;
    for (long i = lo; i < hi; i++)
        if (xs[i] < pivot) swap(xs, i, cut++);
    swap(xs, cut, hi);
    quicksort(xs, lo, cut - 1);
    quicksort(xs, cut + 1, hi);
}

int main(void) {
    long n, seed = 1;
    if (scanf("%ld", &n) != 1) return 1;
    int64_t *xs = malloc(n * sizeof *xs);
    for (long i = 0; i < n; i++) xs[i] = seed = seed * 48271 % 2147483647;
    quicksort(xs, 0, n - 1);
    printf("%ld %ld %ld\n", xs[0], xs[n / 2], xs[n - 1]);
}
