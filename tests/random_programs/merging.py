"""What comes back from the copy that a callee was given: the parts in which it no longer is what it started as."""

from __future__ import annotations

from .values import Record, Table, Value, Variant, put


def identical(a: Value, b: Value) -> bool:
    if type(a) is not type(b):
        return False
    if isinstance(a, tuple):
        return len(a) == len(b) and all(map(identical, a, b))
    if isinstance(a, Record | Variant):
        return a == b and identical(a.items, b.items)
    if isinstance(a, Table):
        return a == b and all(identical(value, b.entries[key]) for key, value in a.entries.items())
    return repr(a) == repr(b) if isinstance(a, float) else a == b


def members(value: Record | Table) -> dict[Value, Value]:
    return value.entries if isinstance(value, Table) else dict(zip(value.names, value.items, strict=True))


def merge_members(current: Value, start: dict[Value, Value], changed: dict[Value, Value]) -> Value:
    for key, value in changed.items():
        if key not in start:
            current = put(current, key, value)
        elif not identical(start[key], value):
            current = put(current, key, merge(members(current).get(key), start[key], value))
    for key in start.keys() - changed.keys():
        current = current.without(key)
    return current


def origins(start: tuple[Value, ...], changed: tuple[Value, ...]) -> dict[int, int]:
    """For each element, where it was: in its place, else wherever an unclaimed twin was, else in its place."""
    found = {i: i for i, (a, b) in enumerate(zip(start, changed, strict=False)) if identical(a, b)}
    for i, element in enumerate(changed):
        twins = [j for j, old in enumerate(start) if j not in found.values() and identical(old, element)]
        if i not in found and twins:
            found[i] = twins[0]
    rest = [i for i in range(min(len(start), len(changed))) if i not in found and i not in found.values()]
    return found | {i: i for i in rest}


def merge_lists(current: tuple[Value, ...], start: tuple[Value, ...], changed: tuple[Value, ...]) -> Value:
    if len(current) == len(start):
        found = origins(start, changed)
        return tuple(merge(current[found[i]], start[found[i]], x) if i in found else x for i, x in enumerate(changed))
    shared = min(len(current), len(start), len(changed))
    merged = (*map(merge, current[:shared], start, changed), *current[shared:], *changed[len(start) :])
    return merged[: len(changed) - len(start)] if len(changed) < len(start) else merged


def merge(current: Value, start: Value, changed: Value) -> Value:
    if identical(start, changed):
        return current
    if identical(current, start):
        return changed
    if all(isinstance(value, tuple) for value in (current, start, changed)):
        return merge_lists(current, start, changed)
    if all(isinstance(value, Record | Table) for value in (current, start, changed)):
        return merge_members(current, members(start), members(changed))
    return changed
