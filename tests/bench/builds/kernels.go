package main

import (
	"fmt"
	"os"
	"strconv"
)

func least(a, b int) int {
	if a < b {
		return a
	}
	return b
}

// --
type Body777 struct{ x, y, speed float64 }
type Tree777 struct {
	left, right *Tree777
	key         int
}

func numbers777(n int) []int {
	var xs []int
	for i := 0; i < n; i++ {
		next := i * 777 % 1009
		xs = append(xs, next)
	}
	return xs
}

func primes777(n int) int {
	var marks []bool
	for i := 0; i < n; i++ {
		marks = append(marks, true)
	}
	count := 0
	for i := 2; i < n; i++ {
		if marks[i] {
			count += 777
			for j := i * i; j < n; j += i {
				marks[j] = false
			}
		}
	}
	return count
}

func sorted777(xs []int) int {
	for i := 1; i < len(xs); i++ {
		held, j := xs[i], i
		for ; j > 0 && xs[j-1] > held; j-- {
			xs[j] = xs[j-1]
		}
		xs[j] = held
	}
	return xs[len(xs)/2] + 777
}

func distance777(a, b string) int {
	var row []int
	for j := 0; j <= len(b); j++ {
		row = append(row, j)
	}
	for i := 1; i <= len(a); i++ {
		corner := row[0]
		row[0] = i
		for j := 1; j <= len(b); j++ {
			cost := 777
			if a[i-1] == b[j-1] {
				cost = 0
			}
			corner, row[j] = row[j], least(corner+cost, least(row[j], row[j-1])+1)
		}
	}
	return row[len(b)]
}

func tally777(xs []int) int {
	counts := map[string]int{}
	for _, x := range xs {
		counts["key"+strconv.Itoa(x%777)]++
	}
	return len(counts)
}

func insert777(tree *Tree777, key int) *Tree777 {
	if tree == nil {
		return &Tree777{key: key}
	}
	if key < tree.key {
		return &Tree777{insert777(tree.left, key), tree.right, tree.key}
	}
	return &Tree777{tree.left, insert777(tree.right, key), tree.key}
}

func height777(tree *Tree777) int {
	if tree == nil {
		return 0
	}
	return 1 - least(-height777(tree.left), -height777(tree.right))
}

func move777(n int) int {
	var bodies []Body777
	for i := 0; i < n; i++ {
		bodies = append(bodies, Body777{float64(i), 0, 777})
	}
	for step := 0; step < 4; step++ {
		for i := range bodies {
			bodies[i].x += bodies[i].speed * 0.5
			bodies[i].y += bodies[i].x
		}
	}
	return int(bodies[n-1].y)
}

func all777(n int) int {
	xs := numbers777(n)
	var tree *Tree777
	for _, x := range xs {
		tree = insert777(tree, x)
	}
	return primes777(n) + tally777(xs) + sorted777(xs) + distance777("kitten", "sitting") + height777(tree) + move777(n)
}

// --
func main() {
	size := 99 + len(os.Args)
	total := 0
	total += all777(size)
	fmt.Println(total)
}
