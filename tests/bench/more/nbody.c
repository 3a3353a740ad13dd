#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The scalar instruction that sqrt() compiles to, since the twins are linked without -lm. */
static double root(double x) {
    __asm__("sqrtsd %0, %0" : "+x"(x));
    return x;
}
typedef struct {
    double x, y, z, vx, vy, vz, mass;
} Body;
static void advance(Body *b, long n, double dt) {
    for (long i = 0; i < n; i++)
        for (long j = i + 1; j < n; j++) {
            double dx = b[i].x - b[j].x, dy = b[i].y - b[j].y, dz = b[i].z - b[j].z;
            double d2 = dx * dx + dy * dy + dz * dz, mag = dt / (d2 * root(d2));
            b[i].vx -= dx * b[j].mass * mag;
            b[i].vy -= dy * b[j].mass * mag;
            b[i].vz -= dz * b[j].mass * mag;
            b[j].vx += dx * b[i].mass * mag;
            b[j].vy += dy * b[i].mass * mag;
            b[j].vz += dz * b[i].mass * mag;
        }
    for (long i = 0; i < n; i++) {
        b[i].x += dt * b[i].vx;
        b[i].y += dt * b[i].vy;
        b[i].z += dt * b[i].vz;
    }
}
static double energy(Body *bodies, long n) {
    double e = 0;
    for (Body *a = bodies; a < bodies + n; a++) {
        e += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
        for (Body *b = a + 1; b < bodies + n; b++)
            e -= a->mass * b->mass /
                 root((a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y) + (a->z - b->z) * (a->z - b->z));
    }
    return e;
}
int main(void) {
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    Body *b = malloc(5 * sizeof *b);
    b[0] = (Body){.mass = 39.5};
    for (int i = 1; i < 5; i++) {
        double r = 5.0 * i;
        b[i] = (Body){r, 0, 0.1 * r, 0, root(39.5 / r), 0, 0.04 / r};
    }
    for (long s = 0; s < n; s++) advance(b, 5, 0.01);
    printf("%ld\n", (long)(energy(b, 5) * 1000000000.0));
}
