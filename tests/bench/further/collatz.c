#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long gcd(long a, long b) { return b ? gcd(b, a % b) : a; }

int main(void) {
    long n, checksum = 0;
    if (scanf("%ld", &n) != 1) return 1;
    for (long start = 1; start < n; start++) {
        long steps = 0;
        for (long x = start; x != 1; steps++) x = x % 2 == 0 ? x / 2 : 3 * x + 1;
        checksum += gcd(start, steps);
    }
    printf("%ld\n", checksum);
}
