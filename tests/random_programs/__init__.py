"""Generates well-typed Mochi programs, predicts what they print, and checks the compiler against that."""
