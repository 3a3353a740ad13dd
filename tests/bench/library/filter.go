package main

import (
	"bufio"
	"os"
	"regexp"
)

func main() {
	pattern := regexp.MustCompile(`(GET|POST) /api/\w+ 5\d\d`)
	lines, out := bufio.NewScanner(os.Stdin), bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for lines.Scan() {
		if pattern.Match(lines.Bytes()) {
			out.Write(lines.Bytes())
			out.WriteByte('\n')
		}
	}
}
