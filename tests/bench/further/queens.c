#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long n;
static char *columns, *rising, *falling;

static long place(long row) {
    if (row == n) return 1;
    long found = 0;
    for (long c = 0; c < n; c++) {
        if (columns[c] || rising[row + c] || falling[row - c + n]) continue;
        columns[c] = rising[row + c] = falling[row - c + n] = 1;
        found += place(row + 1);
        columns[c] = rising[row + c] = falling[row - c + n] = 0;
    }
    return found;
}

int main(void) {
    if (scanf("%ld", &n) != 1) return 1;
    columns = calloc(2 * n, 1);
    rising = calloc(2 * n, 1);
    falling = calloc(2 * n, 1);
    printf("%ld\n", place(0));
}
