#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    long to, cost;
} Edge;
static Edge *heap;
static long size;

static void insert(Edge item) {
    long i = size++;
    for (; i > 0 && heap[(i - 1) / 2].cost > item.cost; i = (i - 1) / 2) heap[i] = heap[(i - 1) / 2];
    heap[i] = item;
}
static Edge take_least(void) {
    Edge least = heap[0], last = heap[--size];
    long i = 0;
    while (2 * i + 1 < size) {
        long child = 2 * i + 1;
        if (child + 1 < size && heap[child + 1].cost < heap[child].cost) child++;
        if (heap[child].cost >= last.cost) break;
        heap[i] = heap[child];
        i = child;
    }
    heap[i] = last;
    return least;
}

int main(void) {
    long n, seed = 1, total = 0;
    if (scanf("%ld", &n) != 1) return 1;
    Edge **graph = malloc(n * sizeof *graph);
    long *best = malloc(n * sizeof *best);
    heap = malloc(6 * n * sizeof *heap);
    for (long i = 0; i < n; i++) {
        graph[i] = malloc(6 * sizeof(Edge));
        for (int j = 0; j < 6; j++) {
            seed = seed * 48271 % 2147483647;
            graph[i][j] = (Edge){seed % n, seed % 97 + 1};
        }
        best[i] = 1000000000;
    }
    insert((Edge){0, best[0] = 0});
    while (size) {
        Edge at = take_least();
        if (at.cost > best[at.to]) continue;
        total += at.cost;
        for (Edge *edge = graph[at.to]; edge < graph[at.to] + 6; edge++)
            if (at.cost + edge->cost < best[edge->to]) insert((Edge){edge->to, best[edge->to] = at.cost + edge->cost});
    }
    printf("%ld\n", total);
}
