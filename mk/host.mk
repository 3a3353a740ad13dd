# The programs that serve `import python`, `go` and `typescript`, which the compiler puts into each program that needs them.
EMBEDDED += stdlib/foreign/bridge.py stdlib/foreign/bridge.go stdlib/foreign/bridge.js
