// The twin of ../untuned/events.mochi.
const heap = [];

function schedule(event) {
  let at = heap.push(event) - 1;
  for (; at > 0 && heap[(at - 1) >> 1].time > event.time; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  heap[at] = event;
}

function earliest() {
  const top = heap[0], last = heap.pop();
  let at = 0;
  while (2 * at + 1 < heap.length) {
    let child = 2 * at + 1;
    if (child + 1 < heap.length && heap[child + 1].time < heap[child].time) child++;
    if (heap[child].time >= last.time) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
  return top;
}

const n = Number(require("fs").readFileSync(0, "utf8"));
for (let source = 0; source < 5000; source++) schedule({ time: (source * 7) % 1000, source });
let seed = 1, check = 0;
for (let i = 0; i < n; i++) {
  const event = earliest();
  seed = (seed * 48271) % 2147483647;
  check = (check + event.time * event.source) % 1000003;
  schedule({ time: event.time + (seed % 10000), source: event.source });
}
console.log(String(check));
