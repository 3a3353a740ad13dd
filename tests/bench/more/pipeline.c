#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    long region, units, cents;
} Sale;
int main(void) {
    long n, total = 0;
    if (scanf("%ld", &n) != 1) return 1;
    Sale *sales = malloc(100000 * sizeof *sales);
    for (long i = 0; i < 100000; i++) sales[i] = (Sale){i % 7, i * 31 % 17, i * 7919 % 10007};
    for (long round = 0; round < n; round++)
        for (long i = 0; i < 100000; i++) {
            if (sales[i].region == round % 7) continue;
            long v = sales[i].units * sales[i].cents + round;
            if (v > 1000) total += v % 1000;
        }
    printf("%ld\n", total);
}
