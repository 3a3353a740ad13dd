#include <stdio.h>
#include <stdlib.h>

typedef struct {
    long next[8], count;
} Node;
int main(void) {
    long n, used = 1, seed = 3, repeats = 0;
    if (scanf("%ld", &n) != 1) return 1;
    Node *nodes = calloc(300000, sizeof *nodes); // every word of up to six letters
    for (long i = 0; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        char word[8] = {0};
        long rest = seed, at = 0;
        for (long k = 0; k < 3 + seed % 4; k++) {
            rest /= 8;
            word[k] = "abcdefgh"[rest % 8];
        }
        for (const char *letter = word; *letter; letter++) {
            long *next = &nodes[at].next[*letter - 'a'];
            if (!*next) *next = used++;
            at = *next;
        }
        repeats += nodes[at].count++;
    }
    printf("%ld %ld\n", used, repeats);
    free(nodes);
}
