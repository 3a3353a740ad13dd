// The twin of ../untuned/log_lines.mochi.
package main

import (
	"fmt"
	"strconv"
	"strings"
)

func main() {
	n, totals, statuses := 0, map[string]int{}, []string{"ok", "moved", "missing", "failed"}
	fmt.Scan(&n)
	for i := 0; i < n; i++ {
		parts := strings.Split(fmt.Sprintf("%d /page/%d %s %d", i, i%977, statuses[i*i%7%4], i%5000), " ")
		size, _ := strconv.Atoi(parts[3])
		totals[parts[2]] += size + len(parts[1])
	}
	for _, status := range statuses {
		fmt.Println(totals[status])
	}
}
