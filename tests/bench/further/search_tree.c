#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Tree {
    struct Tree *left;
    long key;
    struct Tree *right;
} Tree;

static Tree *insert(Tree *tree, long key) {
    if (!tree) {
        tree = calloc(1, sizeof *tree);
        tree->key = key;
    } else if (key < tree->key) {
        tree->left = insert(tree->left, key);
    } else if (key > tree->key) {
        tree->right = insert(tree->right, key);
    }
    return tree;
}
static long height(const Tree *tree) {
    if (!tree) return 0;
    long left = height(tree->left), right = height(tree->right);
    return 1 + (left > right ? left : right);
}

int main(void) {
    long n, seed = 1;
    if (scanf("%ld", &n) != 1) return 1;
    Tree *tree = NULL;
    for (long i = 0; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        tree = insert(tree, seed % 10000);
    }
    printf("%ld\n", height(tree));
}
