#include <math.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    double x, y, z;
} Vec;
typedef struct {
    Vec centre;
    double radius;
} Sphere;
typedef struct {
    double distance;
    Vec normal;
} Hit;
static Vec minus(Vec a, Vec b) { return (Vec){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vec scaled(Vec a, double k) { return (Vec){a.x * k, a.y * k, a.z * k}; }
static double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vec unit(Vec a) { return scaled(a, 1 / sqrt(dot(a, a))); }
static bool nearest(const Sphere *spheres, int count, Vec ray, Hit *best) {
    bool found = false;
    for (const Sphere *s = spheres; s < spheres + count; s++) {
        double along = dot(s->centre, ray), square = along * along - dot(s->centre, s->centre) + s->radius * s->radius;
        if (square < 0) continue;
        double distance = along - sqrt(square);
        if (!found || distance < best->distance) *best = (Hit){distance, unit(minus(scaled(ray, distance), s->centre))};
        found = true;
    }
    return found;
}
int main(void) {
    int n;
    long total = 0;
    if (scanf("%d", &n) != 1) return 1;
    Sphere spheres[40];
    for (int i = 0; i < 40; i++) spheres[i] = (Sphere){{i % 7 - 3, i % 5 - 2, 6 + i % 3}, 0.6};
    Vec light = unit((Vec){1, 1, -1});
    for (int row = 0; row < n; row++)
        for (int column = 0; column < n; column++) {
            Hit hit;
            if (nearest(spheres, 40, unit((Vec){(double)column / n - 0.5, (double)row / n - 0.5, 1}), &hit))
                total += (long)(255 * fabs(dot(hit.normal, light)));
        }
    printf("%ld\n", total);
}
