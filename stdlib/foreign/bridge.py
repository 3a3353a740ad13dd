"""The Python end of `import python`.

Each line on descriptor 3 is a request in JSON. The answer is a line too: `=` and the result, or `!` and a message.
"""

import importlib
import importlib.util
import json
import os
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from types import ModuleType
from typing import Any

HANDLE = "$handle"
objects: dict[int, object] = {}


def to_handle(value: object) -> dict[str, int]:
    # The process id keeps a handle from meaning something else in a later process.
    number = (os.getpid() << 30) + len(objects)
    objects[number] = value
    return {HANDLE: number}


def from_json(fields: dict[str, Any]) -> object:
    if HANDLE not in fields:
        return fields
    if fields[HANDLE] not in objects:
        raise ValueError("the object does not belong to this Python process")
    return objects[fields[HANDLE]]


def to_json(value: Any) -> object:
    """Stands in for a value that JSON has no form for."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not hasattr(value, "fileno"):
        return list(value)
    return to_handle(value)


@cache
def load(module: str) -> ModuleType:
    if not module.endswith(".py"):
        return importlib.import_module(module)
    # Pickle finds a function again by the name of its module, so that must be one that `import` can find.
    folder, name = os.path.split(os.path.abspath(module)[: -len(".py")])
    sys.path.append(folder)
    found = importlib.util.find_spec(name) if name.isidentifier() and name != "__main__" else None
    if found and found.origin == os.path.abspath(module):
        return importlib.import_module(name)
    name = "mochi_file_" + os.path.abspath(module).encode().hex()
    spec = importlib.util.spec_from_file_location(name, module)
    assert spec and spec.loader
    loaded = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(loaded)
    return loaded


def find(module: str, member: str) -> Any:
    found: Any = load(module)
    for name in member.split("."):
        if not hasattr(found, name) and hasattr(found, "__path__"):
            try:
                importlib.import_module(f"{found.__name__}.{name}")
            except ModuleNotFoundError as error:
                raise AttributeError(error) from None
        found = getattr(found, name)
    return found


def answer(line: bytes) -> str:
    try:
        request = json.loads(line, object_hook=from_json)
        if request["member"].startswith("."):
            result = getattr(request["arguments"].pop(0), request["member"][1:])
        else:
            result = find(request["module"], request["member"])
        if request["is_call"]:
            result = result(*request["arguments"], **request["keywords"])
        if request["wants_handle"] and result is not None:
            result = to_handle(result)
        return "=" + json.dumps(result, default=to_json, allow_nan=False)
    except Exception as error:  # noqa: BLE001 - whatever the user's code raises becomes a Mochi error
        return "!" + json.dumps(f"{type(error).__name__}: {error}")


def serve() -> None:
    os.set_inheritable(3, False)
    with open(3, "rb", closefd=False) as requests, open(3, "wb", closefd=False) as answers:
        for line in requests:
            text = answer(line)
            sys.stdout.flush()
            answers.write(text.encode() + b"\n")
            answers.flush()


serve()
