#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double x, y;
} Vec;
typedef struct {
    Vec at, speed;
} Particle;
static double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }

int main(void) {
    long steps, n = 2000;
    if (scanf("%ld", &steps) != 1) return 1;
    Particle *ps = malloc(n * sizeof *ps);
    for (long i = 0; i < n; i++) ps[i] = (Particle){{i % 50, i / 50}, {0.01, 0}};
    for (long s = 0; s < steps; s++)
        for (Particle *p = ps; p < ps + n; p++) {
            double pull = 0.01 / (1.0 + dot(p->at, p->at));
            p->speed.x -= p->at.x * pull;
            p->speed.y -= p->at.y * pull;
            p->at = (Vec){p->at.x + p->speed.x, p->at.y + p->speed.y};
        }
    double spread = 0;
    for (long i = 0; i < n; i++) spread += dot(ps[i].at, ps[i].at);
    printf("%ld\n", (long)spread);
}
