"""A scripted HTTP server on the loopback interface, for the tests of `fetch` and `generate`."""

import json
import threading
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from harness import FolderTest


@dataclass
class Request:
    method: str
    path: str
    headers: Message
    body: str

    @property
    def json(self):
        return json.loads(self.body)


@dataclass
class Reply:
    """A body of bytes is sent as it is, and any other as JSON."""

    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    hangs: bool = False


class Handler(BaseHTTPRequestHandler):
    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.requests.append(Request(self.command, self.path, self.headers, body))
        reply = self.server.replies.pop(0)
        if reply.hangs:
            self.rfile.read()
            return
        data = reply.body if isinstance(reply.body, bytes) else json.dumps(reply.body).encode()
        self.send_response(reply.status)
        for name, value in {"Content-Length": len(data), **reply.headers}.items():
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(data)

    do_GET = do_POST = do_PUT = do_DELETE = do_HEAD = answer

    def log_message(self, *_):
        pass


def attempts(*expressions):
    """A program that prints the value of each expression, or its error."""
    return "\n".join(f"try {{ print({text}) }} catch e {{ print(e.code, e) }}" for text in expressions)


class ServerTest(FolderTest):
    """Programs get the server's address as the variable `url`."""

    def serve(self, *replies, tls=None):
        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        self.requests = server.requests = []
        server.replies = [reply if isinstance(reply, Reply) else Reply(reply) for reply in replies]
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)

    def lines_of(self, program, built=False, **env):
        self.write("main.mochi", f'let url = "{self.url}"\n{program}')
        # Neither a proxy nor the keys of whoever runs the tests may take part.
        env = {"no_proxy": "*", "OPENAI_API_KEY": "", "ANTHROPIC_API_KEY": "", "LLM_MODEL": "", **env}
        if not built:
            return self.mochi("run", "main.mochi", env=env).stdout.splitlines()
        self.mochi("build", "main.mochi", "-o", "main")
        return self.execute(self.folder / "main", env=env).stdout.splitlines()
