"""Makes a program hand its values to tasks, which read them while it goes on. What it prints stays the same."""

from __future__ import annotations

import re

from .program import Program

PREAMBLE = """
fun digest<T>(value: T): int => len(str([value, value])) + len(str(value as any))
fun relay<T>(from: chan<T>, to: chan<T>) { send(to, recv(from)) }
fun moved<T>(value: T): T {
  let there = make_chan<T>(1)
  let back = make_chan<T>(0)
  async relay(there, back)
  send(there, value)
  return recv(back)
}
fun lent<T>(value: T): T {
  for _i in 0..2 { async digest(value) }
  return value
}
"""
DECLARATION = re.compile(r"(let|var) (\w+).* = \$0")
# Anything that may call a function of the program, or change a variable.
ACTS = re.compile(
    r"_\d+[(<]|[\])]\(|\.\w+\(|\bfun\b|\bpop\(|\bself\b|[^=!<>]=[^=>]|\b(push|add|remove|return|break|continue)\b"
)


def with_tasks(program: Program) -> Program:
    for number, node in enumerate(program.body.descendants()):
        found = DECLARATION.fullmatch(node.template)
        if not found or node.children[0].type.holds("function", "T"):
            continue
        value = node.children[0]
        form = ["lent<{}>($0)", "moved<{}>($0)", "lent<{0}>(moved<{0}>($0))"][number % 3].format(value.type)
        if number % 2 and not ACTS.search(str(value)):
            form = f"await async {form}"
        node.template = f"{found[1]} {found[2]}: {value.type} = {form}"
    return program
