#include <stdbool.h>
#include <stdio.h>

static bool fits(const char *pattern, const char *name) {
    if (!*pattern) return !*name;
    if (*pattern == '*') return fits(pattern + 1, name) || (*name && fits(pattern, name + 1));
    return *name && (*pattern == '?' || *pattern == *name) && fits(pattern + 1, name + 1);
}
int main(void) {
    static const char *const patterns[] = {"*1*2*.txt", "report-??7*", "*-*9?.t*t", "*0*0*0*"};
    long count, hits = 0;
    if (scanf("%ld", &count) != 1) return 1;
    for (long i = 0; i < count; i++) {
        char name[40];
        snprintf(name, sizeof name, "report-%ld.txt", i * 7919);
        for (int k = 0; k < 4; k++) hits += fits(patterns[k], name);
    }
    printf("%ld\n", hits);
}
