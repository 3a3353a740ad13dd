#include <stdint.h>
#include <stdio.h>

int main(void) {
    static unsigned char data[100000];
    uint32_t table[256], crc = 4294967295;
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int k = 0; k < 8; k++) table[i] = table[i] & 1 ? 3988292384 ^ table[i] >> 1 : table[i] >> 1;
    }
    for (long i = 0; i < 100000; i++) data[i] = i * i % 251;
    for (long round = 0; round < n; round++)
        for (long i = 0; i < 100000; i++) crc = table[(crc ^ data[i]) & 255] ^ crc >> 8;
    printf("%u\n", crc);
}
