"""Calls that wait for the world overlap, and what tasks share of the world stays whole."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from harness import FolderTest, main

REQUESTS = 100


class Together(BaseHTTPRequestHandler):
    """Answers nobody until all the requests have come."""

    def do_GET(self):
        self.server.barrier.wait()
        body = self.path[1:].encode()
        self.send_response(200)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = REQUESTS


class Overlapping(FolderTest):
    def test_a_hundred_requests_are_open_at_once(self):
        server = Server(("127.0.0.1", 0), Together)
        server.barrier = threading.Barrier(REQUESTS, timeout=60)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.write(
            "main.mochi",
            'import "std/list"\n'
            f'fun ask(n: int): int => fetch "http://127.0.0.1:{server.server_port}/" + str(n) as int\n'
            f"print(sum(await_all(from n in 0..{REQUESTS} select async ask(n))))\n"
            f"print(sum(list.parallel_map(range({REQUESTS}), ask, tasks: {REQUESTS})))\n",
        )
        total = sum(range(REQUESTS))
        self.assertEqual(self.mochi("run", "main.mochi", env={"no_proxy": "*"}).stdout, f"{total}\n{total}\n")

    def test_programs_and_pipes_wait_for_one_another(self):
        self.write(
            "main.mochi",
            'import "std/process"\nprocess.run(["mkfifo", "a", "b", "c", "d", "e", "f"])\n'
            'let names = split("abcdef", "")\n'
            "let readers = from name in names select async read_file(name)\n"
            'for name in reverse(names) { await async process.run(["sh", "-c", "printf $0 > $0", name]) }\n'
            'print(join(await_all(readers), ""))\n',
        )
        self.assertEqual(self.mochi("run", "main.mochi").stdout, "abcdef\n")


class Sharing(FolderTest):
    def test_each_line_of_input_goes_to_one_task_and_lines_of_output_stay_whole(self):
        self.write(
            "main.mochi",
            'import "std/io"\n'
            'fun copy() {\n  for line in io.lines() {\n    io.write(line)\n    print("", [line])\n  }\n}\n'
            "for _i in 0..4 { async copy() }\n",
        )
        given = [f"line number {n}" for n in range(20000)]
        output = self.mochi("run", "main.mochi", stdin="\n".join(given)).stdout
        self.assertCountEqual(output.splitlines(), [f'{line} ["{line}"]' for line in given])

    def test_a_database_python_and_a_seed(self):
        self.write(
            "main.mochi",
            'import "std/sqlite"\nimport "std/random"\nimport python "operator"\nlet db = sqlite.open(":memory:")\n'
            'db.execute("create table t(x)")\n'
            "print(sum(await_all(from i in 0..50 select async "
            'db.execute("insert into t values (?)", operator.neg(i)))))\n'
            "random.seed(1)\nprint(await_all(from _i in 0..4 select async random.int(0, 1000000)))\n",
        )
        first, second = (self.mochi("run", "main.mochi").stdout for _ in range(2))
        self.assertEqual(first, second)
        self.assertEqual(first.split("\n")[0], "50")
        self.assertEqual(len(set(first.split("\n")[1].strip("[]").split(", "))), 4)

    def test_a_task_can_end_the_program(self):
        self.write(
            "main.mochi",
            'import "std/os"\nfun spin() { while true {} }\nprint("before")\n'
            "for _i in 0..8 { async spin() }\nawait async os.exit(3)\n",
        )
        self.assertEqual(self.mochi("run", "main.mochi", status=3).stdout, "before\n")


if __name__ == "__main__":
    main()
