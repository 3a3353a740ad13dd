#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Terms share their parts, so they are counted by hand. */
enum { Val, Var, Add, Mul, Pow, Ln };
typedef struct E {
    int kind, refs;
    union {
        long n;
        const char *name;
        struct {
            struct E *a, *b;
        };
    };
} E;
static E *make(int kind, E *a, E *b) {
    E *e = malloc(sizeof *e);
    e->kind = kind;
    e->refs = 1;
    e->a = a;
    e->b = b;
    return e;
}
static E *val(long n) {
    E *e = make(Val, 0, 0);
    e->n = n;
    return e;
}
static E *var(const char *name) {
    E *e = make(Var, 0, 0);
    e->name = name;
    return e;
}
static E *keep(E *e) {
    e->refs++;
    return e;
}
static void drop(E *e) {
    if (--e->refs) return;
    if (e->kind >= Add) {
        drop(e->a);
        if (e->kind != Ln) drop(e->b);
    }
    free(e);
}
static int is(E *e, long n) { return e->kind == Val && e->n == n; }
static E *plus(E *a, E *b) {
    if (is(a, 0)) {
        drop(a);
        return b;
    }
    if (a->kind == Val && b->kind == Val) {
        long n = a->n + b->n;
        drop(a);
        drop(b);
        return val(n);
    }
    if (is(b, 0)) {
        drop(b);
        return a;
    }
    return make(Add, a, b);
}
static E *times(E *a, E *b) {
    if (is(a, 0)) {
        drop(b);
        return a;
    }
    if (is(a, 1) || is(b, 0)) {
        drop(a);
        return b;
    }
    if (is(b, 1)) {
        drop(b);
        return a;
    }
    return make(Mul, a, b);
}
static E *d(E *e, const char *x) {
    E *f = e->a, *g = e->b;
    switch (e->kind) {
    case Val: return val(0);
    case Var: return val(!strcmp(e->name, x));
    case Add: return plus(d(f, x), d(g, x));
    case Mul: return plus(times(keep(f), d(g, x)), times(keep(g), d(f, x)));
    case Pow:
        return times(keep(e), plus(times(times(keep(g), d(f, x)), make(Pow, keep(f), val(-1))),
                                   times(make(Ln, keep(f), 0), d(g, x))));
    default: return times(d(f, x), make(Pow, keep(f), val(-1)));
    }
}
static long size(E *e) { return e->kind < Add ? 1 : e->kind == Ln ? size(e->a) : size(e->a) + size(e->b); }
int main(void) {
    long n, total = 0;
    if (scanf("%ld", &n) != 1) return 1;
    for (long r = 0; r < n; r++) {
        E *e = make(Pow, var("x"), var("x"));
        for (int i = 0; i < 8; i++) {
            E *next = d(e, "x");
            drop(e);
            e = next;
            total += size(e);
        }
        drop(e);
    }
    printf("%ld\n", total);
}
