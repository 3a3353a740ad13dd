"""Shows Mochi's values in gdb."""
