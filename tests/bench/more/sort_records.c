#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    long id;
    char *name;
    long age;
    double score;
} Person;
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))
static int by_name(const void *x, const void *y) {
    const Person *a = x, *b = y;
    int c = strcmp(a->name, b->name);
    return c ? c : ORDER(a->id, b->id);
}
static int by_score(const void *x, const void *y) {
    const Person *a = x, *b = y;
    int c = ORDER(a->score, b->score);
    return c ? c : ORDER(a->id, b->id);
}
static int by_age(const void *x, const void *y) {
    const Person *a = x, *b = y;
    int c = ORDER(a->age, b->age);
    return c ? c : ORDER(b->id, a->id);
}
static void show(const Person *people, long n, int (*order)(const void *, const void *)) {
    Person *sorted = memcpy(malloc(n * sizeof *people), people, n * sizeof *people);
    long h = 0;
    qsort(sorted, n, sizeof *sorted, order);
    for (long i = 0; i < n; i++) h = (h * 31 + sorted[i].id) % 1000000007;
    printf("%ld\n", h);
    free(sorted);
}
int main(void) {
    long n, seed = 1;
    if (scanf("%ld", &n) != 1) return 1;
    Person *people = malloc(n * sizeof *people);
    for (long i = 0; i < n; i++) {
        char name[32];
        seed = seed * 48271 % 2147483647;
        sprintf(name, "person-%ld", seed % 1000000);
        people[i] = (Person){i, strdup(name), seed % 83, seed % 10007 / 7.0};
    }
    show(people, n, by_name);
    show(people, n, by_score);
    show(people, n, by_age);
}
