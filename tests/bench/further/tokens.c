#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int is_digit(char c) { return c >= '0' && c <= '9'; }
static int is_letter(char c) { return c >= 'a' && c <= 'z'; }
static long scan(const char *text, long size) {
    long total = 0;
    for (long i = 0; i < size;) {
        long start = i, number = 0;
        if (is_digit(text[i])) {
            for (; i < size && is_digit(text[i]); i++) number = number * 10 + text[i] - '0';
            total += number;
        } else if (is_letter(text[i])) {
            while (i < size && is_letter(text[i])) i++;
            total += i - start;
        } else {
            total += text[i] == '+' || text[i] == '(';
            i++;
        }
    }
    return total;
}

int main(void) {
    long rounds, size = 0, checksum = 0;
    if (scanf("%ld", &rounds) != 1) return 1;
    char *text = malloc(400000);
    for (long i = 0; i < 10000; i++) size += sprintf(text + size, "total + (%ld * price) ", i * 7);
    for (long r = 0; r < rounds; r++) checksum += scan(text, size);
    printf("%ld\n", checksum);
}
