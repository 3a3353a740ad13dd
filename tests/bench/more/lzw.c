#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char alphabet[] = "abcdefghijklmnopqrstuvwxyz ";
typedef struct {
    char *s;
    long len, code;
} Entry;
static Entry *slots;
static long size, used;
static char *copy(const char *s, long len, long extra) { return memcpy(malloc(len + extra), s, len); }
static Entry *find(const char *s, long len) {
    uint64_t h = 14695981039346656037u;
    for (long i = 0; i < len; i++) h = (h ^ (unsigned char)s[i]) * 1099511628211u;
    for (h ^= h >> 32;; h++) {
        Entry *e = &slots[h & (size - 1)];
        if (!e->s || (e->len == len && !memcmp(e->s, s, len))) return e;
    }
}
static void insert(const char *s, long len) {
    *find(s, len) = (Entry){copy(s, len, 0), len, used};
    if (++used * 2 <= size) return;
    Entry *old = slots;
    slots = calloc(size *= 2, sizeof *old);
    for (long i = 0; i < size / 2; i++)
        if (old[i].s) *find(old[i].s, old[i].len) = old[i];
    free(old);
}
static long *compress(const char *text, long len, long *count) {
    long room = 16, n = 0, start = 0, *out = malloc(room * sizeof *out);
    slots = calloc(size = 16, sizeof *slots);
    used = 0;
    for (int i = 0; i < 27; i++) insert(alphabet + i, 1);
    for (long i = 0; i < len; i++) {
        if (find(text + start, i + 1 - start)->s) continue;
        if (n + 2 > room) out = realloc(out, (room *= 2) * sizeof *out);
        out[n++] = find(text + start, i - start)->code;
        insert(text + start, i + 1 - start);
        start = i;
    }
    out[n++] = find(text + start, len - start)->code;
    for (long i = 0; i < size; i++) free(slots[i].s);
    free(slots);
    *count = n;
    return out;
}
static char *expand(const long *codes, long count, long *length) {
    Entry *table = malloc((27 + count) * sizeof *table);
    long n = 0, room = 16, len = 0;
    for (; n < 27; n++) table[n] = (Entry){copy(alphabet + n, 1, 0), 1, 0};
    char *out = malloc(room);
    Entry w = table[codes[0]];
    out[len++] = w.s[0];
    for (long i = 1; i < count; i++) {
        table[n] = (Entry){copy(w.s, w.len, 1), w.len + 1, 0};
        table[n++].s[w.len] = table[codes[i]].s[0];
        w = table[codes[i]];
        while (len + w.len > room) out = realloc(out, room *= 2);
        memcpy(out + len, w.s, w.len);
        len += w.len;
    }
    while (n--) free(table[n].s);
    free(table);
    *length = len;
    return out;
}
int main(void) {
    long n, seed = 1, len = 0, total = 0;
    if (scanf("%ld", &n) != 1) return 1;
    const char *words[] = {"the ", "quick ", "brown ", "compiler ", "jumps ", "over ", "lazy ", "interpreters "};
    char *text = malloc(100000 * 14);
    for (long i = 0; i < 100000; i++) {
        seed = seed * 48271 % 2147483647;
        len = stpcpy(text + len, words[seed % 8]) - text;
    }
    for (long r = 0; r < n; r++) {
        long count, length, *codes = compress(text, len, &count);
        char *back = expand(codes, count, &length);
        if (length == len && !memcmp(back, text, len)) total += count;
        free(codes);
        free(back);
    }
    printf("%ld %ld\n", len, total);
}
