#include <stdio.h>

int main(void) {
    long size = 0;
    for (int i = 0; i < 3000000; i++) {
        char text[64];
        double x = i * 0.37;
        size += snprintf(text, sizeof text, "%10.2f %.3e", x, x / 7);
    }
    printf("%ld\n", size);
}
