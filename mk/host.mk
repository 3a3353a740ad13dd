# The programs that serve `import python` and `import go`, which the compiler puts into each program that needs them.
EMBEDDED += stdlib/foreign/bridge.py stdlib/foreign/bridge.go
