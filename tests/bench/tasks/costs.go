// The twin of costs.mochi.
package main

import (
	"fmt"
	"os"
	"strconv"
)

func main() {
	total := 0
	if os.Args[1] == "tasks" {
		futures := make([]chan int, 100000)
		for i := range futures {
			futures[i] = make(chan int, 1)
			go func(n int) { futures[n] <- n * n % 1000 }(i)
		}
		for _, future := range futures {
			total += <-future
		}
	} else {
		capacity, _ := strconv.Atoi(os.Args[2])
		numbers := make(chan int, capacity)
		go func() {
			for i := 0; i < 1000000; i++ {
				numbers <- i
			}
			close(numbers)
		}()
		for n := range numbers {
			total += n
		}
	}
	fmt.Println(total)
}
