"""The facts that mono/ and flow/ find, as --emit=typed shows them."""

import re

import harness


class Facts(harness.FolderTest):
    def typed(self, source):
        return self.mochi("check", "--emit=typed", self.write("main.mochi", source)).stdout

    def marked(self, source, fact):
        """The names of the variables that have a fact."""
        return set(re.findall(rf"(\w+): (?:(?!\w+: ).)*\b{fact}\b", self.typed(source)))

    def heads(self, source):
        return re.findall(r"(?m)^fun (\w.*)$", self.typed(source))

    def test_only_what_is_reached_is_instantiated_and_once(self):
        source = """
            fun same<T>(x: T): T { return x }
            fun unreached(): float { return same(1.5) }
            let m = {"a": 1}
            let declared: int? = 2
            print(same(1), same(2), same("a"), same<int?>(declared), same<int?>(m["a"]))
        """
        names = sorted(head.split("(")[0] for head in self.heads(source))
        self.assertEqual(names, ["same<int>", "same<int?>", "same<string>"])

    def test_a_recursion_that_grows_and_then_settles_is_accepted(self):
        source = """
            fun shift<A, B>(a: A, b: B, n: int) { if n > 0 { shift(b, [[1]], n - 1) } }
            shift(1, 2, 3)
        """
        self.assertEqual(len(self.heads(source)), 3)

    def test_in_out_passes_through_calls_and_stops_at_an_assignment(self):
        source = """
            fun writes(written: list<int>) { written[0] = 1 }
            fun ping(a: list<int>, n: int) { if n > 0 { pong(a, n - 1) } }
            fun pong(b: list<int>, n: int) { ping(b, n); writes(b) }
            fun reads(read: list<int>): int { return read[0] }
            fun always(own: list<int>, n: int) {
              if n > 0 { own = [1] } else if n < 0 { return } else { own = [2] }
              writes(own)
            }
            fun sometimes(shared: list<int>, n: int) {
              for i in 0..n { shared = [1] }
              writes(shared)
            }
            var xs = [0]
            ping(xs, reads(xs)); always(xs, 1); sometimes(xs, 1)
        """
        self.assertEqual(self.marked(source, "in_out"), {"written", "a", "b", "shared"})

    def test_in_out_passes_through_values_bound_arguments_and_any(self):
        source = """
            fun put(n: int, written: list<int>) { written[0] = n }
            fun by_value(f: fun(list<int>): unit, a: list<int>) { f(a) }
            fun by_any(f: any, b: list<any>) { f(b) }
            fun from_any(f: fun(list<bigint>): unit, c: list<bigint>) { f(c) }
            fun other_type(f: fun(list<string>): int, read: list<string>) { f(read) }
            var xs = [0]
            let loose: any = [put(1)]
            by_value(put(1), xs); by_any(loose[0], [1]); from_any(loose[0], [])
            other_type(fun(words: list<string>): int => len(words), [])
        """
        self.assertEqual(self.marked(source, "in_out"), {"written", "a", "b", "c"})

    def test_storage(self):
        source = """
            let used = 1
            let private = 2
            fun outer(): fun(): int {
              var by_reference = used
              var escaping = 0
              let fixed = 3
              fun direct() { by_reference += 1 }
              fun helper(): int { escaping += fixed; return escaping }
              direct()
              return fun(): int => helper()
            }
            print(outer()(), private)
        """
        self.assertEqual(self.marked(source, "global"), {"used"})
        self.assertEqual(self.marked(source, "cell"), {"escaping"})
        self.assertEqual(self.marked(source, "assigned_elsewhere"), {"by_reference", "escaping"})
        (lambda_head,) = (head for head in self.heads(source) if head.startswith("fun@"))
        self.assertRegex(lambda_head, "used_as_value captures (escaping, fixed|fixed, escaping)$")

    def test_only_a_global_that_can_be_read_early_is_checked(self):
        source = """
            fun uses_late(): int { return late }
            fun relay(): int { return uses_late() }
            fun uses_timely(): int { return timely }
            let deferred = fun(): int => uses_timely()
            if len(args()) > 5 { print(relay()) }
            let late = 1
            let timely = 2
            let by_value = fun(): int => last
            print(deferred(), by_value())
            let last = 3
        """
        self.assertEqual(self.marked(source, "read_early"), {"late", "last"})

    def test_only_tables_that_reach_a_query_keep_their_order(self):
        source = """
            let walked = {"b": 1}
            let converted = {"b": true}
            let nested = [{1: "a"}]
            let plain = {"b": 1.5}
            let wide: map<string, any> = converted
            let loose: any = nested
            print(from k in walked select k, from k in wide select k, from k in loose[0] select k, plain)
        """
        ordered = set(re.findall(r" : (map<.*>) keeps_order", self.typed(source)))
        self.assertEqual(ordered, {"map<string, int>", "map<string, bool>", "map<string, any>", "map<int, string>"})


if __name__ == "__main__":
    harness.main()
