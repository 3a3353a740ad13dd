#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long neighbours(const long *grid, long n, long y, long x) {
    long found = 0;
    for (long dy = -1; dy < 2; dy++)
        for (long dx = -1; dx < 2; dx++)
            if ((dy || dx) && y + dy >= 0 && y + dy < n && x + dx >= 0 && x + dx < n)
                found += grid[(y + dy) * n + x + dx];
    return found;
}

int main(void) {
    long n, seed = 1, alive = 0;
    if (scanf("%ld", &n) != 1) return 1;
    long *grid = malloc(n * n * sizeof *grid), *next = malloc(n * n * sizeof *next);
    for (long i = 0; i < n * n; i++) {
        seed = seed * 48271 % 2147483647;
        grid[i] = seed % 2;
    }
    for (long generation = 0; generation < n; generation++) {
        for (long y = 0; y < n; y++)
            for (long x = 0; x < n; x++) {
                long around = neighbours(grid, n, y, x);
                next[y * n + x] = around == 3 || (around == 2 && grid[y * n + x] == 1);
            }
        long *spare = grid;
        grid = next;
        next = spare;
    }
    for (long i = 0; i < n * n; i++) alive += grid[i];
    printf("%ld\n", alive);
}
