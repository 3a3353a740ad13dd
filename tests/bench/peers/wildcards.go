// The twin of ../untuned/wildcards.mochi.
package main

import (
	"fmt"
	"strconv"
)

func fits(pattern string, p int, name string, n int) bool {
	if p == len(pattern) {
		return n == len(name)
	}
	if pattern[p] == '*' {
		return fits(pattern, p+1, name, n) || (n < len(name) && fits(pattern, p, name, n+1))
	}
	return n < len(name) && (pattern[p] == '?' || pattern[p] == name[n]) && fits(pattern, p+1, name, n+1)
}

func main() {
	count, hits := 0, 0
	fmt.Scan(&count)
	for i := 0; i < count; i++ {
		name := "report-" + strconv.Itoa(i*7919) + ".txt"
		for _, pattern := range []string{"*1*2*.txt", "report-??7*", "*-*9?.t*t", "*0*0*0*"} {
			if fits(pattern, 0, name, 0) {
				hits++
			}
		}
	}
	fmt.Println(hits)
}
