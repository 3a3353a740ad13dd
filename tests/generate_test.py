"""`generate`, against a server that each test starts and that answers as the providers do."""

import hashlib
import json

from harness import main
from loopback import Reply, ServerTest, attempts

KEY = "key-that-must-stay-secret"
MODELS = """
    model gpt { provider: "openai", name: "g", base_url: url + "/v1/", api_key_env: "TEST_KEY", temperature: 0.5 }
    model claude { provider: "anthropic", name: "c", base_url: url, api_key_env: "TEST_KEY" }
    model local { provider: "ollama", name: "l", base_url: url + "/v1" }
"""
TOOLS = """
    fun area(width: float, height: float?): float => width * (height ?? width)
    fun broken(): int => 1 / len(args())
    agent Notes {
      var kept: list<string> = []
      intent keep(note: string) description = "Keeps a note." { push(kept, note) }
    }
    let notes = Notes {}
"""
AREA_SCHEMA = {
    "type": "object",
    "properties": {"width": {"type": "number"}, "height": {"anyOf": [{"type": "number"}, {"type": "null"}]}},
    "required": ["width"],
}


def completion(content=None, **more):
    return {"id": "1", "choices": [{"index": 0, "message": {"role": "assistant", "content": content, **more}}]}


def tool_call(identifier, name, arguments):
    return {"id": identifier, "type": "function", "function": {"name": name, "arguments": arguments}}


def message(*content, stop_reason="end_turn"):
    return {"type": "message", "role": "assistant", "content": content, "stop_reason": stop_reason}


def text(words):
    return {"type": "text", "text": words}


def ask(model, more=""):
    return f'generate text {{ model: "{model}", prompt: "hi", {more} }}'


class Generate(ServerTest):
    def run_with_models(self, program, built=False, **env):
        return self.lines_of(MODELS + program, built, TEST_KEY=KEY, **env)

    def test_a_cut_reply_is_an_error_that_runs_no_tool_and_is_not_cached(self):
        def ending(reason, **more):
            return {"choices": [{**completion("half", **more)["choices"][0], "finish_reason": reason}]}

        use = {"type": "tool_use", "id": "1", "name": "broken", "input": {}}
        self.serve(
            ending("length"),
            ending("length"),
            ending("content_filter"),
            ending("length", tool_calls=[tool_call("1", "broken", "{}")]),
            message(use, stop_reason="max_tokens"),
            message(text("half"), stop_reason="max_tokens"),
            completion("whole"),
        )
        own, tools, cached = "max_tokens: 5", "max_tokens: 5, tools: [broken]", ask("gpt", "cache: true")
        asks = [cached, *(ask("gpt", more) for more in (own, own, tools)), ask("claude", tools), ask("claude", own)]
        lines = self.run_with_models(TOOLS + attempts(*asks, cached, cached), MOCHI_LLM_CACHE="cache")
        reasons = ["^-8 .*cut short", "^half$", "^-8 .*filtered", "^-8 .*cut", "^-8 .*cut", "^half$", "whole", "whole"]
        for line, reason in zip(lines, reasons, strict=True):
            self.assertRegex(line, reason)

    def test_a_turn_goes_back_whole_and_older_cache_entries_still_serve(self):
        call = {**tool_call("1", "wait", '{"length": "2s"}'), "signature": "signed"}
        turn = completion(tool_calls=[call], reasoning_content="thought")
        self.serve(turn, completion(KEY))
        program = "fun wait(length: duration): int => 1\n" + attempts(ask("gpt", "cache: true, tools: [wait]"))
        self.assertEqual(self.run_with_models(program, MOCHI_LLM_CACHE="new"), [KEY])
        self.assertEqual(self.requests[1].json["messages"][1], turn["choices"][0]["message"])

        # Version 1 of the cache named its files by requests without that schema, signature and reasoning.
        for request, reply in zip(self.requests, (turn, completion("from the cache")), strict=True):
            body = request.json
            body["tools"][0]["function"]["parameters"]["properties"]["length"] = {}
            for sent in body["messages"][1:2]:
                del sent["reasoning_content"], sent["tool_calls"][0]["signature"]
            named = f"{self.url}/v1/chat/completions\n{json.dumps(body, separators=(',', ':'))}"
            self.write(f"old/{hashlib.sha256(named.encode()).hexdigest().upper()}.json", json.dumps(reply))
        self.assertEqual(self.run_with_models(program, MOCHI_LLM_CACHE="old"), ["from the cache"])

    def test_a_recursive_sum_is_described_once(self):
        self.serve(completion('{"tree": {"Node": {"left": "Leaf", "share": "1/3"}}}'))
        types = "type Tree = Leaf | Node(left: Tree, share: bigrat)\ntype Plan { tree: Tree }\n"
        lines = self.run_with_models(types + attempts('generate Plan { model: "gpt", prompt: "hi" }'))
        self.assertEqual(lines, ['{"tree": Node(Leaf, 1/3)}'])
        schema = json.loads(self.requests[0].json["messages"][0]["content"].split("schema: ")[1])
        fields = schema["$defs"]["Tree1"]["anyOf"][1]["properties"]["Node"]["properties"]
        self.assertEqual([schema["properties"]["tree"], fields["left"]], [{"$ref": "#/$defs/Tree1"}] * 2)
        self.assertEqual(fields["share"]["type"], "string")

    def test_openai_text(self):
        self.serve(completion("one"), completion("two"))
        options = 'system: "Be brief.", temperature: 1, max_tokens: 9, stop: "x", logit_bias: {"7": 1}'
        lines = self.run_with_models(attempts(ask("gpt", options), ask("local")), OPENAI_API_KEY="for-openai-only")
        self.assertEqual(lines, ["one", "two"])
        first, second = self.requests
        self.assertEqual((first.path, first.headers["Authorization"]), ("/v1/chat/completions", f"Bearer {KEY}"))
        messages = [{"role": "system", "content": "Be brief."}, {"role": "user", "content": "hi"}]
        self.assertEqual(
            first.json,
            {
                "model": "g",
                "messages": messages,
                "temperature": 1,
                "max_tokens": 9,
                "stop": ["x"],
                "logit_bias": {"7": 1},
            },
        )
        self.assertIsNone(second.headers["Authorization"])

    def test_the_environment_names_the_provider(self):
        self.serve(completion("yes"))
        program = 'print(generate text { base_url: url, prompt: "hi" })'
        self.assertEqual(self.lines_of(program, LLM_PROVIDER="openai", LLM_MODEL="m", OPENAI_API_KEY=KEY), ["yes"])
        self.assertEqual(
            (self.requests[0].json["model"], self.requests[0].headers["Authorization"]), ("m", f"Bearer {KEY}")
        )

    def test_records_and_embeddings(self):
        self.serve(completion('{"width": 2}'), {"data": [{"embedding": [3, 4.0]}]}, completion("[1]"))
        lines = self.run_with_models("""
            type Size { width: float, height: float? }
            print(generate Size { model: "gpt", system: "Measure.", prompt: "hi" })
            print(generate embedding { model: "local", text: "words", normalize: true })
            let numbers: list<int> = generate text { model: "gpt", prompt: "hi" } as json
            print(numbers)
        """)
        self.assertEqual(lines, ['{"width": 2.0, "height": nil}', "[0.6, 0.8]", "[1]"])
        record, embedding, array = self.requests
        self.assertEqual(record.json["response_format"], {"type": "json_object"})
        self.assertRegex(record.json["messages"][0]["content"], r'"required":\["width"\]}\n\nMeasure.$')
        self.assertEqual((embedding.path, embedding.json), ("/v1/embeddings", {"model": "l", "input": "words"}))
        self.assertNotIn("response_format", array.json)

    def test_openai_tools_in_both_modes(self):
        calls = [
            tool_call("a", "area", '{"width": 1.5}'),
            tool_call("b", "keep", '{"note": "n"}'),
            tool_call("c", "area", '{"width": "wide"}'),
            tool_call("d", "absent", "{}"),
        ]
        question = ask("gpt", 'tools: [area { description: "Of a box." }, notes.keep]')
        for built in (False, True):
            self.serve(completion(tool_calls=calls), completion("done"))
            self.assertEqual(self.run_with_models(f"{TOOLS} print({question}, notes.kept)", built), ['done ["n"]'])
            area, keep = self.requests[0].json["tools"]
            function = {"name": "area", "description": "Of a box.", "parameters": AREA_SCHEMA}
            self.assertEqual(area, {"type": "function", "function": function})
            self.assertEqual(keep["function"]["description"], "Keeps a note.")
            _, assistant, *results = self.requests[1].json["messages"]
            self.assertEqual(assistant, {"role": "assistant", "content": None, "tool_calls": calls})
            self.assertEqual(results[0], {"role": "tool", "tool_call_id": "a", "content": "2.25"})
            self.assertRegex(results[2]["content"], "^error: .*width")
            self.assertEqual(results[3]["content"], "error: there is no tool named absent")

    def test_anthropic_with_tools(self):
        blocks = [
            {"type": "thinking", "thinking": "hm", "signature": "s"},
            {"type": "tool_use", "id": "a", "name": "area", "input": {"width": 2, "height": 3}},
        ]
        self.serve(message(*blocks, stop_reason="tool_use"), message(text("si"), text("x")))
        options = 'system: "Be brief.", messages: [{"role": "system", "content": "Count."}], stop: ["."], tools: [area]'
        self.assertEqual(self.run_with_models(TOOLS + attempts(ask("claude", options))), ["six"])
        first, second = self.requests
        self.assertEqual(
            (first.path, first.headers["x-api-key"], first.headers["anthropic-version"]),
            ("/v1/messages", KEY, "2023-06-01"),
        )
        expected = {
            "model": "c",
            "max_tokens": 4096,
            "system": "Be brief.\n\nCount.",
            "stop_sequences": ["."],
            "messages": [{"role": "user", "content": "hi"}],
            "tools": [{"name": "area", "description": "", "input_schema": AREA_SCHEMA}],
        }
        self.assertEqual(first.json, expected)
        result = {"type": "tool_result", "tool_use_id": "a", "content": "6"}
        self.assertEqual(
            second.json["messages"][1:],
            [{"role": "assistant", "content": blocks}, {"role": "user", "content": [result]}],
        )

    def test_tools_that_fail_or_never_end(self):
        self.serve(
            completion(tool_calls=[tool_call("a", "broken", "")]),
            *[completion(tool_calls=[tool_call("a", "area", "{}")])] * 16,
        )
        lines = self.run_with_models(f"""{TOOLS}
            try {{ print({ask("gpt", "tools: [broken]")}) }} catch e {{ print(e.code, e, e.cause?.code) }}
            {attempts(ask("gpt", "tools: [area]"))}
        """)
        self.assertEqual(lines[0], "-8 the tool broken failed -5")
        self.assertRegex(lines[1], "^-8 .*after 16 turns")

    def test_retries_are_bounded(self):
        patient = Reply(status=429, headers={"Retry-After": 3600})
        self.serve(
            Reply(status=429), completion("at last"), Reply(status=500), Reply(status=503), Reply(status=400), patient
        )
        lines = self.run_with_models(attempts(ask("gpt"), ask("gpt", "retries: 1"), ask("gpt"), ask("gpt")))
        self.assertEqual([line[-10:] for line in lines], ["at last", "status 503", "status 400", "status 429"])

    def test_failures_never_show_the_key(self):
        self.serve(
            Reply({"error": {"message": f"bad key {KEY}"}}, 401),
            {"choices": KEY},
            {"choices": []},
            completion(refusal="no"),
            message(stop_reason="refusal"),
            Reply(status=307, headers={"Location": "/elsewhere"}),
        )
        lines = self.run_with_models(
            attempts(
                *[ask("gpt")] * 4,
                *[ask("claude")] * 2,
                ask("gpt", 'api_key_env: "UNSET_KEY"'),
                ask("gpt", 'api_key_env: "BROKEN_KEY"'),
                ask("gpt", 'name: ""'),
                'generate embedding { model: "claude", text: "x" }',
            ),
            BROKEN_KEY=f"{KEY}\nB: 1",
        )
        reasons = [
            r"status 401: .*bad key \[key\]",
            "choices",
            "no choices",
            "refused: no",
            "refused",
            "status 307",
            "UNSET_KEY holds no key",
            "line end",
            "no model is named",
            "no embeddings",
        ]
        for line, reason in zip(lines, reasons, strict=True):
            self.assertRegex(line, f"^-8 .*{reason}")
            self.assertNotIn(KEY, line)
        self.assertEqual(len(self.requests), 6)

    def test_the_cache_outlives_the_program(self):
        self.serve(completion("kept"), completion("other"), completion("fresh"))
        cached = ask("gpt", "cache: true")
        self.assertEqual(self.run_with_models(attempts(cached), MOCHI_LLM_CACHE="a/b"), ["kept"])
        program = attempts(cached, ask("gpt", "cache: true, seed: 1"), ask("gpt"))
        self.assertEqual(self.run_with_models(program, MOCHI_LLM_CACHE="a/b"), ["kept", "other", "fresh"])


if __name__ == "__main__":
    main()
