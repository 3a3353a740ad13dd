#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t id, region;
} Customer;
typedef struct {
    int64_t customer, cents;
} Order;
typedef struct {
    int64_t region, orders, cents;
} Group;

static long slot_of(int64_t key, int bits) { return (uint64_t)key * 0x9E3779B97F4A7C15u >> (64 - bits); }
static int by_cents(const void *a, const void *b) {
    int64_t x = ((const Group *)a)->cents, y = ((const Group *)b)->cents;
    return (x < y) - (x > y);
}

int main(void) {
    long n, seed = 1;
    if (scanf("%ld", &n) != 1) return 1;
    long m = n / 50;
    Customer *customers = malloc(m * sizeof *customers);
    for (long i = 0; i < m; i++) customers[i] = (Customer){i * 7919, i % 1000};
    Order *orders = malloc(n * sizeof *orders);
    for (long i = 0; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        orders[i] = (Order){seed % m * 7919, seed % 9973};
    }
    int bits = 4;
    while (1L << bits < 2 * m) bits++;
    long mask = (1L << bits) - 1;
    Customer **by_id = calloc(mask + 1, sizeof *by_id);
    for (long i = 0; i < m; i++) {
        long s = slot_of(customers[i].id, bits);
        while (by_id[s]) s = (s + 1) & mask;
        by_id[s] = &customers[i];
    }
    static Group groups[2048];
    for (Order *o = orders; o < orders + n; o++) {
        if (o->cents <= 500) continue;
        for (long s = slot_of(o->customer, bits); by_id[s]; s = (s + 1) & mask) {
            if (by_id[s]->id != o->customer) continue;
            long g = slot_of(by_id[s]->region, 11);
            while (groups[g].orders && groups[g].region != by_id[s]->region) g = (g + 1) & 2047;
            groups[g] = (Group){by_id[s]->region, groups[g].orders + 1, groups[g].cents + o->cents};
        }
    }
    qsort(groups, 2048, sizeof *groups, by_cents);
    for (int i = 0; i < 3; i++) printf("%ld %ld %ld\n", groups[i].region, groups[i].orders, groups[i].cents);
}
