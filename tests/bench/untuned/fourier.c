#include <math.h>
#include <stdio.h>

typedef struct {
    double re, im;
} Complex;
static Complex times(Complex a, Complex b) { return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
static void transform(Complex *xs, int count) {
    for (int half = count / 2; half > 0; half /= 2) {
        Complex step = {cos(M_PI / half), -sin(M_PI / half)};
        for (int start = 0; start < count; start += 2 * half) {
            Complex turn = {1, 0};
            for (int i = start; i < start + half; i++) {
                Complex a = xs[i], b = xs[i + half];
                xs[i] = (Complex){a.re + b.re, a.im + b.im};
                xs[i + half] = times((Complex){a.re - b.re, a.im - b.im}, turn);
                turn = times(turn, step);
            }
        }
    }
}
int main(void) {
    static Complex xs[16384];
    int n;
    double total = 0;
    if (scanf("%d", &n) != 1) return 1;
    for (int round = 0; round < n; round++) {
        for (int i = 0; i < 16384; i++) xs[i] = (Complex){(i + round) % 17, 0};
        transform(xs, 16384);
        total += fabs(xs[round].re);
    }
    printf("%ld\n", (long)total);
}
