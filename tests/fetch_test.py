"""`fetch`, against a server that each test starts."""

import socket
import ssl

from harness import main
from loopback import Reply, ServerTest, attempts


class Fetch(ServerTest):
    def test_replies_are_decoded_in_both_modes(self):
        todo = {"id": 9007199254740993, "title": "é", "extra": []}
        program = """
            type Todo { id: int, title: string, note: string? }
            print(fetch url as Todo)
            let todos: list<Todo> = fetch url + "/all"
            fetch url into loose
            print(todos[0].title, loose["extra"], (fetch url as string), (fetch url as string), fetch url)
        """
        for built in (False, True):
            self.serve(todo, [todo], todo, b"plain text", "in JSON", Reply(status=204))
            expected = ['{"id": 9007199254740993, "title": "é", "note": nil}', "é [] plain text in JSON nil"]
            self.assertEqual(self.lines_of(program, built), expected)
            self.assertEqual([(sent.method, sent.path) for sent in self.requests[:2]], [("GET", "/"), ("GET", "/all")])

    def test_options_shape_the_request(self):
        self.serve(*[1] * 5)
        self.lines_of("""
            fetch url + "/a?x=1#part" with {query: {"q": "a&b=é /#", "n": [1, 2.5], "gone": none}}
            fetch url with {body: {name: "a", tags: [1]}, headers: {"X-Token": "t", "X-Empty": ""}}
            fetch url with {"method": "put", "body": "a\\x00b", "headers": {"content-type": "text/csv"}}
            let removal = {method: "DELETE", timeout: 5}
            fetch url with removal
            let probe = {"method": "HEAD"}
            fetch url with probe
        """)
        query, post, put, _, _ = self.requests
        self.assertEqual([sent.method for sent in self.requests], ["GET", "POST", "PUT", "DELETE", "HEAD"])
        self.assertEqual(query.path, "/a?x=1&n=1&n=2.5&q=a%26b%3D%C3%A9%20%2F%23")
        self.assertEqual(post.json, {"name": "a", "tags": [1]})
        self.assertEqual(
            [post.headers[name] for name in ("Content-Type", "X-Token", "X-Empty")], ["application/json", "t", ""]
        )
        self.assertEqual((put.body, put.headers.get_all("Content-Type")), ("a\0b", ["text/csv"]))

    def test_bad_requests_are_not_sent(self):
        self.serve()
        local = self.write("local.json", "1")
        lines = self.lines_of(
            attempts(
                'fetch url with {headers: {"A": "1\\r\\nB: 2"}}',
                'fetch url with {headers: {"A: 1": "2"}}',
                'fetch url with {method: "GET / HTTP/1.1"}',
                "fetch url with {timeout: 0}",
                'fetch url + "/\\x00"',
                f'fetch "file://{local}"',
            )
        )
        reasons = [
            "header A holds a line end",
            "not a header's name",
            "not an HTTP method",
            "above 0",
            "NUL",
            "http://",
        ]
        for line, reason in zip(lines, reasons, strict=True):
            self.assertRegex(line, f"^-1 cannot fetch .*{reason}")
        self.assertEqual(self.requests, [])

    def test_bad_replies(self):
        self.serve(Reply(b"no such\nthing", 404), b"{]", {"id": "x"}, Reply(hangs=True))
        missing, broken, mistyped, late = self.lines_of(
            attempts(
                'fetch replace(url, "//", "//user:secret@") + "/a?key=secret"',
                "fetch url",
                "fetch url as {id: int}",
                "fetch url with {timeout: 0.2}",
            )
        )
        self.assertEqual(missing, f"-1 cannot fetch {self.url}/a: status 404: no such thing")
        self.assertRegex(broken, f"^-2 {self.url}:1:")
        self.assertRegex(mistyped, "^-2 .*id: expected an int")
        self.assertRegex(late, "^-1 .*timed out")

    def test_a_refused_connection(self):
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            self.url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
            self.assertRegex(self.lines_of(attempts("fetch url"))[0], "^-1 cannot fetch .*connect")

    def test_a_redirect_keeps_the_body_but_no_secret_for_another_origin(self):
        self.serve(1, 2)
        elsewhere, received = self.url, self.requests
        self.serve(*(Reply(status=status, headers={"Location": elsewhere}) for status in (302, 303)))
        put = 'fetch url with {method: "PUT", body: "text", headers: {"X-Api-Key": "secret"}}'
        self.assertEqual(self.lines_of(attempts(put, 'fetch url with {method: "DELETE"}')), ["1", "2"])
        self.assertEqual([(sent.method, sent.body) for sent in received], [("PUT", "text"), ("GET", "")])
        self.assertEqual([sent.headers["X-Api-Key"] for sent in (self.requests[0], received[0])], ["secret", None])

    def test_std_http_gives_the_status_the_headers_and_the_bytes(self):
        self.serve(Reply(b"caf\xe9", 404, {"Content-Type": "text/plain; charset=ISO-8859-1", "X-Trace": "7"}), 1)
        program = """import "std/http"
            let reply = http.get(url, query: {"q": "a b"})
            print(reply.status, reply.headers["x-trace"], reply.body[-1], reply.text())
            print(http.post_form(url, {"a": "é&"}).ok())"""
        self.assertEqual(self.lines_of(program), ["404 7 233 café", "true"])
        self.assertEqual((self.requests[0].path, self.requests[1].body), ("/?q=a%20b", "a=%C3%A9%26"))

    def test_redirects_stay_in_http_and_end(self):
        def to(place):
            return Reply(status=303, headers={"Location": place})

        self.serve(to("/next"), 7, to(f"file://{self.write('local.json', '1')}"), *[to("/again")] * 11)
        followed, local, endless = self.lines_of(attempts("fetch url with {body: 1}", "fetch url", "fetch url"))
        self.assertEqual((followed, self.requests[1].method, self.requests[1].path), ("7", "GET", "/next"))
        self.assertRegex(local, '^-1 .*"file"')
        self.assertRegex(endless, "^-1 .*redirects")

    def test_certificates_are_verified(self):
        request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out own.pem"
        self.execute("openssl", *request.split(), "-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1")
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(self.folder / "own.pem", self.folder / "key.pem")
        self.serve(7, tls=tls)
        self.assertRegex(self.lines_of(attempts("fetch url"))[0], "^-1 .*certificate")
        self.assertEqual(self.lines_of(attempts("fetch url"), SSL_CERT_FILE="own.pem"), ["7"])


if __name__ == "__main__":
    main()
