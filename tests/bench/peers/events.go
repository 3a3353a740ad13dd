// The twin of ../untuned/events.mochi.
package main

import "fmt"

type event struct{ time, source int }

var heap []event

func schedule(e event) {
	heap = append(heap, e)
	at := len(heap) - 1
	for ; at > 0 && heap[(at-1)/2].time > e.time; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = e
}

func earliest() event {
	top, last, at := heap[0], heap[len(heap)-1], 0
	heap = heap[:len(heap)-1]
	for 2*at+1 < len(heap) {
		child := 2*at + 1
		if child+1 < len(heap) && heap[child+1].time < heap[child].time {
			child++
		}
		if heap[child].time >= last.time {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = last
	return top
}

func main() {
	n, seed, check := 0, 1, 0
	fmt.Scan(&n)
	for source := 0; source < 5000; source++ {
		schedule(event{source * 7 % 1000, source})
	}
	for i := 0; i < n; i++ {
		e := earliest()
		seed = seed * 48271 % 2147483647
		check = (check + e.time*e.source) % 1000003
		schedule(event{e.time + seed%10000, e.source})
	}
	fmt.Println(check)
}
