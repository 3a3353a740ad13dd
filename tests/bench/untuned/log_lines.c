#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    static const char *const statuses[] = {"ok", "moved", "missing", "failed"};
    long n, totals[4] = {0};
    if (scanf("%ld", &n) != 1) return 1;
    for (long i = 0; i < n; i++) {
        char line[100], *rest = line, *parts[4];
        snprintf(line, sizeof line, "%ld /page/%ld %s %ld", i, i % 977, statuses[i * i % 7 % 4], i % 5000);
        for (int k = 0; k < 4; k++) parts[k] = strsep(&rest, " ");
        for (int k = 0; k < 4; k++)
            if (strcmp(parts[2], statuses[k]) == 0) totals[k] += strtol(parts[3], NULL, 10) + (long)strlen(parts[1]);
    }
    for (int k = 0; k < 4; k++) printf("%ld\n", totals[k]);
}
