#include "support/suggest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 64 };

static int least(int a, int b) { return a < b ? a : b; }

// Case and underscores are dropped, so that `startsWith` is no distance from `starts_with`.
static int fold(const char *word, char *folded) {
    int size = 0;
    for (; *word && size < LONGEST_WORD; word++)
        if (*word != '_') folded[size++] = (char)tolower((unsigned char)*word);
    return size;
}

// Insertions, deletions, replacements and swaps of neighbours.
static int edit_distance(const char *a, int a_size, const char *b, int b_size) {
    int table[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (int i = 0; i <= a_size; i++) {
        for (int j = 0; j <= b_size; j++) {
            int cost = i + j;
            if (i > 0 && j > 0)
                cost = least(table[i - 1][j - 1] + (a[i - 1] != b[j - 1]), least(table[i - 1][j], table[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost = least(cost, table[i - 2][j - 2] + 1);
            table[i][j] = cost;
        }
    }
    return table[a_size][b_size];
}

const char *suggest_closest(const char *written, const char *const *candidates, int count) {
    char word[LONGEST_WORD], candidate[LONGEST_WORD];
    int word_size = fold(written, word);
    const char *closest = NULL;
    int to_beat = word_size / 3 + 1;
    for (int i = 0; i < count; i++) {
        int size = fold(candidates[i], candidate);
        if (abs(size - word_size) >= to_beat || strcmp(candidates[i], written) == 0) continue;
        int distance = edit_distance(word, word_size, candidate, size);
        if (distance >= to_beat) continue;
        closest = candidates[i];
        to_beat = distance;
    }
    return closest;
}
