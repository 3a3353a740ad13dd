#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *word;
    long len, count;
} Slot;
static Slot *slots;
static long size = 16, used;

static Slot *find(const char *word, long len) {
    uint64_t h = 14695981039346656037u;
    for (long i = 0; i < len; i++) h = (h ^ (unsigned char)word[i]) * 1099511628211u;
    for (h ^= h >> 32;; h++) {
        Slot *s = &slots[h & (size - 1)];
        if (!s->count || (s->len == len && !memcmp(s->word, word, len))) return s;
    }
}
static void grow(void) {
    Slot *old = slots;
    slots = calloc(size *= 2, sizeof *slots);
    for (long i = 0; i < size / 2; i++)
        if (old[i].count) *find(old[i].word, old[i].len) = old[i];
    free(old);
}

int main(void) {
    long n, seed = 1, len = 0, room = 16, start = 0, best = 0;
    if (scanf("%ld", &n) != 1) return 1;
    char *text = malloc(room);
    for (long i = 0; i < n; i++) {
        if (len + 2 > room) text = realloc(text, room *= 2);
        seed = seed * 48271 % 2147483647;
        text[len++] = "etaoins "[seed % 8];
        if (i % 6 == 5) text[len++] = ' ';
    }
    slots = calloc(size, sizeof *slots);
    for (long i = 0; i < len; i++) {
        if (text[i] != ' ') continue;
        if (i > start) {
            Slot *s = find(text + start, i - start);
            if (!s->count) {
                *s = (Slot){text + start, i - start, 0};
                used++;
            }
            if (++s->count > best) best = s->count;
            if (used * 4 > size * 3) grow();
        }
        start = i + 1;
    }
    printf("%ld %ld %ld\n", len, used, best);
}
