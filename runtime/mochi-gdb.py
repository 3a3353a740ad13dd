"""Shows Mochi's values in gdb as Mochi writes them, hides the compiler's variables, and stops at an uncaught error.

It reads type.h's descriptors, and runs none of the program.
"""

import contextlib
import json
import re
import struct
from collections.abc import Callable, Iterable, Iterator

import gdb
from gdb.FrameDecorator import FrameDecorator

WORD_SIZE = 8
TEXT_VIEW = 0xFFFFFFFF
ANY_BOX_HEADER = 8
FULL_SLOT_BELOW = 0x80
MOST_DEPTH = 20
OWN_ENDINGS = ("made_", "_at_", "_to_", "_item_", "_env_", "_word_", "_stop_")  # of the C printer's variables
BASIC_TYPES = ("mochi_int", "mochi_str", "mochi_value")
MOST_SLOTS = 1 << 20  # an uninitialised map may claim any number


def read(address: int, size: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(address, size))


def number_at(address: int, size: int = WORD_SIZE, signed: bool = False) -> int:
    return int.from_bytes(read(address, size), "little", signed=signed)


def object_at(address: int, type_name: str) -> gdb.Value:
    return gdb.Value(address).cast(gdb.lookup_type(type_name).pointer()).dereference()


def most_elements() -> int:
    return int(gdb.parameter("print elements") or MOST_SLOTS)


def string_text(word: int) -> str:
    if word & 1:
        text, is_cut = word.to_bytes(WORD_SIZE, "little")[1 : 1 + (word >> 1 & 7)], False
    else:
        header = object_at(word, "mochi_text")
        size = min(int(header["size"]), most_elements())
        after, offset = word + header.type.sizeof, int(header["offset"])
        start = int.from_bytes(read(after, WORD_SIZE), "little") if offset == TEXT_VIEW else after + offset
        text, is_cut = read(start, size), size < header["size"]
    return json.dumps(text.decode(errors="replace"), ensure_ascii=False) + "..." * is_cut


def key_order(key: str) -> tuple[float, str]:
    try:
        return float(key), key
    except ValueError:
        return 0, key


class Reader:
    """Turns one value into text, and stops after as many elements as gdb is set to print."""

    def __init__(self) -> None:
        self.elements_left = most_elements()
        self.depth = 0

    def text(self, described: gdb.Value, address: int) -> str:
        if self.depth == MOST_DEPTH:
            return "..."
        self.depth += 1
        kind = str(described["kind"]).removeprefix("MOCHI_").lower()
        reader: Callable[[gdb.Value, int], str] = getattr(self, f"of_{kind}", self.of_opaque)
        text = reader(described, address)
        self.depth -= 1
        return text

    def limited(self, items: Iterable[int]) -> Iterator[int]:
        for item in items:
            self.elements_left -= 1
            if self.elements_left < 0:
                return
            yield item

    def joined(self, parts: list[str]) -> str:
        return ", ".join(parts + ["..."] * (self.elements_left < 0))

    def of_opaque(self, described: gdb.Value, _: int) -> str:
        return f"<{described['name'].string()}>"

    def of_bool(self, _: gdb.Value, address: int) -> str:
        return "true" if number_at(address, 1) else "false"

    def of_int(self, _: gdb.Value, address: int) -> str:
        return str(number_at(address, signed=True))

    of_time = of_duration = of_int

    def of_byte(self, _: gdb.Value, address: int) -> str:
        return str(number_at(address, 1))

    def of_bigint(self, described: gdb.Value, address: int) -> str:
        word = number_at(address, signed=True)
        return str(word >> 1) if word & 1 else self.of_opaque(described, address)

    of_bigrat = of_bigint

    def of_float(self, _: gdb.Value, address: int) -> str:
        return repr(struct.unpack("<d", read(address, WORD_SIZE))[0])

    def of_string(self, _: gdb.Value, address: int) -> str:
        return string_text(number_at(address))

    def of_error(self, _: gdb.Value, address: int) -> str:
        error = object_at(number_at(address), "mochi_error")
        return f"error({int(error['code'])}, {string_text(int(error['message']))})"

    def of_any(self, _: gdb.Value, address: int) -> str:
        held = object_at(address, "mochi_value")["type"]
        if not held:
            return "none"
        bits = address + WORD_SIZE
        return self.text(held, bits if held["size"] <= WORD_SIZE else number_at(bits) + ANY_BOX_HEADER)

    def of_list(self, described: gdb.Value, address: int) -> str:
        header, element = object_at(number_at(address), "mochi_list"), described["element"]
        items, size = int(header["items"]), int(element["size"])
        parts = [self.text(element, items + index * size) for index in self.limited(range(int(header["length"])))]
        return f"[{self.joined(parts)}]"

    def of_map(self, described: gdb.Value, address: int) -> str:
        header, kind = object_at(number_at(address), "mochi_map"), str(described["kind"])
        control = read(int(header["control"]), min(int(header["mask"]) + 1, MOST_SLOTS)) if header["length"] else b""
        first, size = int(header["slots"]), int(described["slot_size"])
        slots = [first + index * size for index, byte in enumerate(control) if byte < FULL_SLOT_BELOW]
        if kind == "MOCHI_OMAP":
            slots.sort(key=lambda slot: number_at(slot + int(described["order_offset"])))
        entries = [(self.text(described["key"], slot), slot) for slot in self.limited(slots)]
        if kind != "MOCHI_OMAP":
            entries.sort(key=lambda entry: key_order(entry[0]))
        parts = [
            key
            if kind == "MOCHI_SET"
            else f"{key}: {self.text(described['element'], slot + int(described['value_offset']))}"
            for key, slot in entries
        ]
        return f"{{{self.joined(parts)}}}"

    of_omap = of_set = of_map

    def field(self, field: gdb.Value, base: int) -> str:
        return self.text(field["type"], base + int(field["offset"]))

    def of_anonymous_record(self, described: gdb.Value, address: int) -> str:
        fields = [described["fields"][index] for index in range(int(described["count"]))]
        return "{" + ", ".join(f"{field['name'].string()}: {self.field(field, address)}" for field in fields) + "}"

    def of_record(self, described: gdb.Value, address: int) -> str:
        return f"{described['name'].string()} {self.of_anonymous_record(described, address)}"

    def variant(self, described: gdb.Value, address: int) -> tuple[int, int]:
        """Which variant a value holds, and where the offsets of its fields start."""
        form = str(described["form"])
        if form == "MOCHI_FORM_NICHE":
            hollow = str(described["kind"]) == "MOCHI_SUM" and int(described["variants"]["field_count"]) > 0
            return hollow ^ any(read(address, int(described["size"]))), address
        if form != "MOCHI_FORM_BOXED":
            return number_at(address, 1 if form == "MOCHI_FORM_ENUM" else 4), address
        word = number_at(address)
        return word >> 1 if word & 1 else number_at(word + 4, 4), word

    def of_optional(self, described: gdb.Value, address: int) -> str:
        index, base = self.variant(described, address)
        return self.field(described["variants"][1]["fields"], base) if index else "none"

    def of_sum(self, described: gdb.Value, address: int) -> str:
        index, base = self.variant(described, address)
        if index >= described["count"]:
            raise gdb.error("no such variant")
        variant = described["variants"][index]
        parts = [self.field(variant["fields"][i], base) for i in self.limited(range(int(variant["field_count"])))]
        return str(variant["name"].string()) + (f"({self.joined(parts)})" if variant["field_count"] else "")


class Printer:
    def __init__(self, show: Callable[[], str]) -> None:
        self.show = show

    def to_string(self) -> str:
        try:
            return self.show()
        except (gdb.error, UnicodeError, OverflowError):
            return "<no value>"  # not set yet, or moved away


def descriptor_of(type_name: str) -> gdb.Value | None:
    try:
        return gdb.parse_and_eval(f"(const mochi_type *)&{type_name}__type")
    except gdb.error:
        return None


def is_mochi_type(type_: gdb.Type) -> bool:
    name = type_.name or ""
    return type_.code == gdb.TYPE_CODE_TYPEDEF and (name in BASIC_TYPES or descriptor_of(name) is not None)


def find_printer(value: gdb.Value) -> Printer | None:
    name = value.type.unqualified().name
    # An in-out parameter, and a variable that closures share.
    if value.type.code == gdb.TYPE_CODE_PTR and not value.is_optimized_out and is_mochi_type(value.type.target()):
        return Printer(lambda: str(value.dereference()))
    if (name or "").startswith("mochi_cell__") and not value.is_optimized_out:
        is_open = "at" in [field.name for field in value.dereference().type.fields()]
        return Printer(lambda: str(value["at"].dereference() if is_open else value["value"]))
    if value.type.code != gdb.TYPE_CODE_TYPEDEF or value.is_optimized_out:
        return None
    if name == "mochi_str":
        return Printer(lambda: string_text(int(value)))
    if value.address is None:
        return None
    address = int(value.address)
    if name == "mochi_value":
        return Printer(lambda: Reader().of_any(value, address))
    if name == "mochi_error_ref":
        return Printer(lambda: Reader().of_error(value, address))
    described = descriptor_of(name)
    return None if described is None else Printer(lambda: Reader().text(described, address))


def is_mochi_frame(frame: gdb.Frame) -> bool:
    place = frame.find_sal().symtab
    return place is not None and place.filename.endswith(".mochi")


def is_users(name: str) -> bool:
    return name != "env" and not name.startswith("_") and not name.endswith(OWN_ENDINGS)


def variables_of(frame: gdb.Frame) -> Iterator[gdb.Symbol]:
    """In a Mochi function, only the user's, and only those whose declarations have run."""
    block, line, is_mochi = frame.block(), frame.find_sal().line, is_mochi_frame(frame)
    while block is not None:
        for symbol in block:
            if symbol.is_variable and not (is_mochi and (not is_users(symbol.name) or symbol.line > line)):
                yield symbol
        block = None if block.function else block.superblock


def show(symbols: Iterable[gdb.Symbol], frame: gdb.Frame, pattern: str, if_none: str) -> None:
    lines = [f"{symbol.name} = {symbol.value(frame)}" for symbol in symbols if re.search(pattern, symbol.name)]
    gdb.write("\n".join(lines or [if_none]) + "\n")


class InfoLocals(gdb.Command):  # type: ignore[misc]
    """The variables of the selected frame, without those that mochi made.
    Usage: info locals [REGEXP]"""

    def invoke(self, pattern: str, _: bool) -> None:
        frame = gdb.selected_frame()
        show(variables_of(frame), frame, pattern, "No locals.")


class InfoGlobals(gdb.Command):  # type: ignore[misc]
    """The top-level variables of a Mochi program.
    Usage: info globals [REGEXP]"""

    def invoke(self, pattern: str, _: bool) -> None:
        frame = gdb.selected_frame()
        symbols = [s for s in frame.block().static_block if s.is_variable and s.symtab.filename.endswith(".mochi")]
        show(sorted(symbols, key=lambda symbol: symbol.line), frame, pattern, "No globals.")


class Variable:
    def __init__(self, symbol: gdb.Symbol) -> None:
        self.symbol = lambda: symbol
        self.value = lambda: None


class UsersFrame(FrameDecorator):  # type: ignore[misc]
    def frame_locals(self) -> list[Variable]:
        return [Variable(symbol) for symbol in variables_of(self.inferior_frame())]


class UsersFrames:
    """For `backtrace full`, and for editors that talk to gdb."""

    name, priority, enabled = "mochi", 100, True

    def filter(self, frames: Iterator[FrameDecorator]) -> Iterator[FrameDecorator]:
        return (UsersFrame(frame) if frame.inferior_frame().find_sal().symtab else frame for frame in frames)


def select_failing_frame(event: gdb.StopEvent) -> None:
    if UNCAUGHT not in getattr(event, "breakpoints", ()):
        return
    frame = gdb.newest_frame()
    while frame is not None and not is_mochi_frame(frame):
        frame = frame.older()
    gdb.write("Stopped at an uncaught error.\n")
    if frame is not None:
        frame.select()
        gdb.execute("frame")


(gdb.current_objfile() or gdb).pretty_printers.append(find_printer)
(gdb.current_objfile() or gdb).frame_filters["mochi"] = UsersFrames()
InfoLocals("info locals", gdb.COMMAND_STACK)
InfoGlobals("info globals", gdb.COMMAND_STACK)


def watch_for_errors(_: object = None) -> None:
    """The script may be read before the program is, or into a gdb that debugs something else."""
    global UNCAUGHT  # noqa: PLW0603
    with contextlib.suppress(gdb.error):
        if UNCAUGHT is None and gdb.parse_and_eval("&mochi_fail") is not None:
            UNCAUGHT = gdb.Breakpoint("mochi_fail", internal=True)
            UNCAUGHT.silent = True


UNCAUGHT: gdb.Breakpoint | None = None
watch_for_errors()
gdb.events.new_objfile.connect(watch_for_errors)
gdb.events.stop.connect(select_failing_frame)
# The runtime's inline functions, which `mochi build` gives to the C compiler on its standard input.
gdb.execute("skip -file <stdin>", to_string=True)
