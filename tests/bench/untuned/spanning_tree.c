#include <stdio.h>
#include <stdlib.h>

typedef struct {
    long a, b, weight;
} Edge;
static long seed = 7, *parent, *size;
static long next(long limit) {
    seed = seed * 48271 % 2147483647;
    return seed % limit;
}
static long root(long at) {
    while (parent[at] != at) {
        parent[at] = parent[parent[at]];
        at = parent[at];
    }
    return at;
}
static int by_weight(const void *a, const void *b) {
    long x = ((const Edge *)a)->weight, y = ((const Edge *)b)->weight;
    return (x > y) - (x < y);
}
int main(void) {
    long n, total = 0;
    if (scanf("%ld", &n) != 1 || n < 1) return 1;
    Edge *edges = calloc(5 * n, sizeof *edges);
    parent = calloc(n, sizeof *parent);
    size = calloc(n, sizeof *size);
    for (long i = 0; i < 5 * n; i++) {
        edges[i].a = next(n);
        edges[i].b = next(n);
        edges[i].weight = next(1000000);
    }
    for (long i = 0; i < n; i++) {
        parent[i] = i;
        size[i] = 1;
    }
    qsort(edges, 5 * n, sizeof *edges, by_weight);
    for (long i = 0; i < 5 * n; i++) {
        long x = root(edges[i].a), y = root(edges[i].b);
        if (x == y) continue;
        if (size[x] < size[y]) {
            parent[x] = y;
            size[y] += size[x];
        } else {
            parent[y] = x;
            size[x] += size[y];
        }
        total += edges[i].weight;
    }
    printf("%ld\n", total);
    free(edges);
}
