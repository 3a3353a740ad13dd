#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    long y, x;
} Point;

int main(void) {
    long n, seed = 1, total = 0, head = 0, tail = 0;
    if (scanf("%ld", &n) != 1) return 1;
    long *steps = malloc(n * n * sizeof *steps);
    for (long i = 0; i < n * n; i++) {
        seed = seed * 48271 % 2147483647;
        steps[i] = seed % 5 == 0 ? -2 : -1;
    }
    static const Point moves[] = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}};
    static Point queue[1 << 16];
    queue[tail++] = (Point){n / 2, n / 2};
    steps[n / 2 * n + n / 2] = 0;
    while (head < tail) {
        Point at = queue[head++ & 0xFFFF];
        total += steps[at.y * n + at.x];
        for (int m = 0; m < 4; m++) {
            long y = at.y + moves[m].y, x = at.x + moves[m].x;
            if (y < 0 || y >= n || x < 0 || x >= n || steps[y * n + x] != -1) continue;
            steps[y * n + x] = steps[at.y * n + at.x] + 1;
            queue[tail++ & 0xFFFF] = (Point){y, x};
        }
    }
    printf("%ld\n", total);
}
