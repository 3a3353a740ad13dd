#include <stdio.h>

typedef struct {
    long time, source;
} Event;
static Event heap[5000];
static long count;
static void schedule(Event event) {
    long at = count++;
    for (; at > 0 && heap[(at - 1) / 2].time > event.time; at = (at - 1) / 2) heap[at] = heap[(at - 1) / 2];
    heap[at] = event;
}
static Event earliest(void) {
    Event top = heap[0], last = heap[--count];
    long at = 0;
    while (2 * at + 1 < count) {
        long child = 2 * at + 1;
        if (child + 1 < count && heap[child + 1].time < heap[child].time) child++;
        if (heap[child].time >= last.time) break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return top;
}
int main(void) {
    long n, seed = 1, check = 0;
    if (scanf("%ld", &n) != 1) return 1;
    for (long source = 0; source < 5000; source++) schedule((Event){source * 7 % 1000, source});
    for (long i = 0; i < n; i++) {
        Event event = earliest();
        seed = seed * 48271 % 2147483647;
        check = (check + event.time * event.source) % 1000003;
        schedule((Event){event.time + seed % 10000, event.source});
    }
    printf("%ld\n", check);
}
