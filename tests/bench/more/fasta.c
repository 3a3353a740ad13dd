#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char letter;
    double chance;
} Acid;
static long seed = 42;
static double next(void) {
    seed = (seed * 3877 + 29573) % 139968;
    return seed / 139968.0;
}
static char pick(const Acid *acids, long n) {
    double r = next();
    for (long i = 0; i < n; i++)
        if (r < acids[i].chance) return acids[i].letter;
    return acids[n - 1].letter;
}
int main(void) {
    long n, size = 0;
    if (scanf("%ld", &n) != 1) return 1;
    Acid acids[] = {{'a', 0.3}, {'c', 0.5}, {'g', 0.7}, {'t', 1.0}};
    for (long row = 0; row < n; row++) {
        char line[96];
        int len = sprintf(line, ">%ld ", row);
        for (int i = 0; i < 60; i++) line[len++] = pick(acids, 4);
        line[len] = 0;
        size += len;
        if (row % 4096 == 0) puts(line);
    }
    printf("%ld\n", size);
}
