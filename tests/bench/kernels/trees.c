#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Tree {
    struct Tree *left;
    int64_t value;
    struct Tree *right;
} Tree;

static Tree *grow(long depth, long value) {
    if (depth == 0) return NULL;
    Tree *t = malloc(sizeof *t);
    t->left = grow(depth - 1, value + 1);
    t->value = value;
    t->right = grow(depth - 1, value + 2);
    return t;
}
static int64_t total(Tree *t) { return t ? total(t->left) + t->value + total(t->right) : 0; }
static void release(Tree *t) {
    if (t) {
        release(t->left);
        release(t->right);
        free(t);
    }
}

int main(void) {
    long rounds, checksum = 0;
    if (scanf("%ld", &rounds) != 1) return 1;
    Tree *kept = grow(19, 0);
    for (long i = 0; i < rounds; i++) {
        Tree *t = grow(16, i);
        checksum += total(t);
        release(t);
    }
    printf("%ld %ld\n", checksum, total(kept));
}
