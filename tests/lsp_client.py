"""A client of the Language Server Protocol, as small as the tests and the benchmark allow."""

import json
import subprocess
from pathlib import Path

from harness import MOCHI

CURSOR = "‸"


def position_of(text, offset, encoding="utf-16-le"):
    before = text[:offset].split("\n")
    unit = {"utf-16-le": 2, "utf-8": 1, "utf-32-le": 4}[encoding]
    return {"line": len(before) - 1, "character": len(before[-1].encode(encoding)) // unit}


def offset_of(text, position):
    lines = text.split("\n")
    before = lines[position["line"]].encode("utf-16-le")[: 2 * position["character"]].decode("utf-16-le")
    return sum(len(line) + 1 for line in lines[: position["line"]]) + len(before)


def covered(text, span):
    return text[offset_of(text, span["start"]) : offset_of(text, span["end"])]


def edited(text, edits):
    spans = [(offset_of(text, e["range"]["start"]), offset_of(text, e["range"]["end"]), e["newText"]) for e in edits]
    for start, end, replacement in sorted(spans, reverse=True):
        text = text[:start] + replacement + text[end:]
    return text


def framed(body):
    data = body if isinstance(body, bytes) else json.dumps({"jsonrpc": "2.0", **body}).encode()
    return b"Content-Length: %d\r\n\r\n" % len(data) + data


class Client:
    def __init__(self, root, capabilities=None, initializes=True):
        self.process = subprocess.Popen([MOCHI, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=root)
        self.root = Path(root).resolve()
        self.last_id = 0
        self.versions, self.published = {}, {}
        if initializes:
            offer = {"processId": None, "rootUri": self.root.as_uri(), "capabilities": capabilities or {}}
            self.capabilities = self.ask("initialize", offer)["capabilities"]
            self.notify("initialized", {})

    def uri(self, name):
        return name if name.startswith("untitled:") else (self.root / name).as_uri()

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def receive(self):
        header = self.process.stdout.readline()
        assert header.startswith(b"Content-Length: "), f"the server ended, or wrote {header!r}"
        self.process.stdout.readline()
        message = json.loads(self.process.stdout.read(int(header.split()[1])).decode("utf-8"))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        return message

    def reply_to(self, identifier):
        while True:
            message = self.receive()
            if "method" not in message and message["id"] == identifier:
                return message

    def notify(self, method, params):
        self.write(framed({"method": method, "params": params}))

    def call(self, method, params=None):
        self.last_id += 1
        self.write(framed({"id": self.last_id, "method": method, "params": params or {}}))
        return self.reply_to(self.last_id)

    def ask(self, method, params=None):
        reply = self.call(method, params)
        assert "error" not in reply, f"{method}: {reply['error']}"
        return reply["result"]

    def change(self, name, change):
        self.versions[name] += 1
        document = {"uri": self.uri(name), "version": self.versions[name]}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def show(self, name, text):
        """Open a document or replace its text. Gives the parameters of a request at the text's cursor."""
        plain = text.replace(CURSOR, "")
        if name in self.versions:
            self.change(name, {"text": plain})
        else:
            self.versions[name] = 1
            document = {"uri": self.uri(name), "languageId": "mochi", "version": 1, "text": plain}
            self.notify("textDocument/didOpen", {"textDocument": document})
        return {"textDocument": {"uri": self.uri(name)}, "position": position_of(text, max(text.find(CURSOR), 0))}

    def close(self, name):
        del self.versions[name]
        self.notify("textDocument/didClose", {"textDocument": {"uri": self.uri(name)}})

    def diagnostics(self, name):
        """Wait for the next that are published for the document's present text."""
        uri = self.uri(name)
        while self.published.get(uri, {}).get("version") != self.versions[name]:
            self.receive()
        return self.published.pop(uri)["diagnostics"]

    def workers(self):
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(word) for thread in threads for word in thread.read_text().split()]

    def resident_bytes(self):
        """Of the server and its workers."""
        pages = (Path(f"/proc/{pid}/statm").read_text().split()[1] for pid in [self.process.pid, *self.workers()])
        return sum(map(int, pages)) * 4096

    def end(self):
        self.process.stdin.close()
        self.process.stdout.close()
        return self.process.wait(timeout=30)
