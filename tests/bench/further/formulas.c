#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Expr {
    enum { NUMBER, NAME, SUM, PRODUCT } kind;
    double value;
    const char *name;
    struct Expr *a, *b;
} Expr;
typedef struct {
    const char *name;
    double value;
} Binding;

static Expr *formula(long depth, long seed) {
    Expr *e = malloc(sizeof *e);
    if (depth)
        *e = (Expr){.kind = depth % 2 ? PRODUCT : SUM,
                    .a = formula(depth - 1, seed * 7 % 1009),
                    .b = formula(depth - 1, seed * 11 % 1013)};
    else
        *e = (Expr){.kind = seed % 3 ? NUMBER : NAME, .value = (double)(seed % 5) / 8, .name = seed % 2 ? "y" : "x"};
    return e;
}
static double value(const Expr *e, const Binding *names) {
    switch (e->kind) {
    case NUMBER: return e->value;
    case SUM: return value(e->a, names) + value(e->b, names);
    case PRODUCT: return value(e->a, names) * value(e->b, names);
    default:
        while (strcmp(names->name, e->name) != 0) names++;
        return names->value;
    }
}

int main(void) {
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    Expr *e = formula(8, 1);
    Binding names[] = {{"x", 0}, {"y", 0.5}};
    double total = 0, *recent = malloc(n * sizeof *recent);
    for (long i = 0; i < n; i++) {
        names[0].value = (double)(i % 100) / 100;
        total += recent[i] = value(e, names);
    }
    printf("%ld %ld %ld\n", n, (long)total, n);
}
