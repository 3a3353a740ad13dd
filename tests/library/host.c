// Calls kinds.mochi and workers.mochi. The first argument names a part, and any failed check ends it.
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kinds.h"
#include "workers.h"

#define CHECK(test) check(test, #test, __LINE__)
#define COUNT(array) (sizeof(array) / sizeof *(array))

static void check(bool holds, const char *test, int line) {
    if (holds) return;
    fprintf(stderr, "host.c:%d: %s (error %d: %s)\n", line, test, kinds_error_code(), kinds_error_message());
    exit(1);
}

// It needs no release.
static mochi_str text(const char *characters) {
    mochi_str made = mochi_str__new(characters), interned = mochi_str_intern(made);
    mochi_str__release(made);
    return interned;
}

// Releases the string.
static bool says(mochi_str owned, const char *expected) {
    char buffer[200];
    mochi_str__copy(owned, buffer, sizeof buffer);
    mochi_str__release(owned);
    if (strcmp(buffer, expected) != 0) fprintf(stderr, "got: %s\n", buffer);
    return strcmp(buffer, expected) == 0;
}

static bool failed_with(int code, const char *words) {
    return kinds_error_code() == code && strstr(kinds_error_message(), words);
}

static void numbers_and_strings(void) {
    printf("before\n");
    CHECK(kinds_start() == 0 && kinds_start() == 0);
    printf("between\n");
    kinds_say(text("inside"));
    CHECK(says(kinds_greeting(), "hello from the top 0"));
    CHECK(kinds_count_call() == 1);
    CHECK(kinds_count_call() == 2);
    CHECK(kinds_mix(1, 0.5, true) == 1.5 && kinds_later(5, 7) == 12);
    CHECK(says(kinds_shout(text("żółć and more")), "ŻÓŁĆ AND MORE!"));
    CHECK(says(mochi_str_cat(text("one long part, "), text("two")), "one long part, two"));
    CHECK(says(mochi_str__from_bytes("a\xFF", 2), "a\xEF\xBF\xBD"));
    CHECK(text("the same long text").word == text("the same long text").word);
    CHECK(mochi_str__size(text("żółć")) == 8 && mochi_str__len(text("żółć")) == 4);
    char small[4];
    CHECK(mochi_str__copy(text("żółć"), small, sizeof small) == 8 && !strcmp(small, "ż"));

    const char *const characters[] = {"a", "ż", "🍡", "日"};
    mochi_str_iter iterator = mochi_str_iter_init(text("aż🍡日"));
    size_t count = 0;
    for (mochi_str character; mochi_str_iter_next(&iterator, &character);)
        CHECK(count < 4 && says(character, characters[count++]));
    CHECK(count == 4);
}

static void records(void) {
    mochi_list__str tags = mochi_list__str__new((mochi_str[]){text("a tag of some length")}, 1);
    kinds_Book book =
        kinds_Book__new(text("The first title"), (kinds_Person){text("An author's name"), 40}, tags, true);
    mochi_list__str__release(tags);
    kinds_Book renamed = kinds_retitle(book, text("The second title"));
    CHECK(renamed.author.age == 40 && renamed.published && renamed.tags->len == 1 && !kinds_Book__eq(book, renamed));
    CHECK(mochi_str__eq(book.title, text("The first title")) && kinds_Person__eq(book.author, renamed.author));
    kinds_Book__release(book);
    kinds_Book__release(renamed);

    kinds_Packed flipped = kinds_flip(kinds_Packed__new(true, 7, false));
    CHECK(sizeof flipped == 16 && !flipped.a && flipped.b == 8 && flipped.c);
    CHECK(says(kinds_show((kinds_Awkward){1, text("x"), false, 2.5}, kinds_Empty__new()), "1x2.5"));
    CHECK(kinds_pair(3).first == 3 && says(kinds_pair(3).second, "3") && kinds_point(2).y == 0.5);
    kinds_Counter counter = {4};
    kinds_Counter__bump(&counter);
    CHECK(counter.count == 5 && says(kinds_Counter__str(counter), "{\"count\": 5}"));
}

static void variants(void) {
    CHECK(kinds_other(kinds_Side__Left()) == KINDS_SIDE_TAG__Right);
    kinds_Label named = kinds_label(text("a label of some length"));
    CHECK(kinds_Label__tag(named) == KINDS_LABEL_TAG__Named && says(named.u.Named.text, "a label of some length"));
    CHECK(kinds_Label__eq(kinds_label(text("")), kinds_Label__Blank()));
    mochi_list__kinds_Token tokens = kinds_tokens(text("word"));
    CHECK(tokens->data[0].tag == KINDS_TOKEN_TAG__Word && tokens->data[0].u.Word.count == 4);
    CHECK(tokens->data[1].u.Number.value == 0.5 && kinds_Token__eq(tokens->data[2], kinds_Token__End()));
    mochi_list__kinds_Token__release(tokens);

    kinds_Tree leaf = kinds_Tree__Leaf(), twig = kinds_Tree__Node(leaf, 2, leaf),
               tree = kinds_Tree__Node(twig, 1, twig);
    kinds_Tree__release(twig);
    CHECK(kinds_total(tree) == 5 && tree->u.Node.left->u.Node.value == 2 &&
          kinds_Tree__tag(leaf) == KINDS_TREE_TAG__Leaf);
    kinds_Tree__release(tree);

    mochi_option__kinds_Link chain = kinds_chain(3);
    int64_t sum = 0;
    for (mochi_option__kinds_Link at = chain; mochi_option__kinds_Link__is_some(at); at = at->value.next)
        sum += at->value.value;
    CHECK(sum == 6);
    mochi_option__kinds_Link__release(chain);
    CHECK(kinds_half(8).is_some && kinds_half(8).value == 4 && !mochi_option__i64__is_some(kinds_half(7)));
    CHECK(says(kinds_or_else(mochi_option__str__none()), "nothing at all"));
    CHECK(says(kinds_or_else(mochi_option__str__some(text("this"))), "this"));
}

static void lists(void) {
    mochi_list__i64 numbers = mochi_list__i64__new(NULL, 0);
    for (int64_t i = 1; i <= 100; i++) mochi_list__i64__push(&numbers, i);
    mochi_list__i64 copy = mochi_list__i64__retain(numbers);
    mochi_list__i64__set(&numbers, -1, 0);
    CHECK(kinds_add_up(numbers) == 4950 && kinds_add_up(copy) == 5050 && mochi_list__i64__len(copy) == 100);
    CHECK(mochi_list__i64__get(numbers, 100) == 0 && failed_with(-4, "100"));
    CHECK(mochi_list__i64__get(numbers, 1) == 2 && !kinds_error_code());
    mochi_list__i64__release(numbers);
    mochi_list__i64__release(copy);

    kinds_Names names = mochi_list__str__new((mochi_str[]){text("first of the names"), text("b")}, 2);
    for (int i = 0; i < 5; i++) kinds_extend(&names, names);
    CHECK(names->len == 64 && says(mochi_list__str__get(names, 62), "first of the names"));
    mochi_list__str__release(names);

    mochi_list__byte data = mochi_list__byte__new((const uint8_t[]){1, 255}, 2);
    CHECK(kinds_checksum(data) == 256);
    mochi_list__byte__release(data);
}

static void tables(void) {
    mochi_list__str words =
        mochi_list__str__new((mochi_str[]){text("zebra crossing"), text("a"), text("zebra crossing")}, 3);
    mochi_map__str_i64 counts = kinds_tally(words), before = mochi_map__str_i64__retain(counts);
    int64_t count = 0;
    CHECK(mochi_map__str_i64__try_get(counts, text("zebra crossing"), &count) && count == 2);
    CHECK(!mochi_map__str_i64__try_get(counts, text("none"), &count) && count == 2);
    CHECK(mochi_map__str_i64__get(counts, text("none")) == 0 && failed_with(-4, "none"));
    mochi_map__str_i64__set(&counts, text("a"), 9);
    mochi_map__str_i64__set(&counts, text("m"), 1);
    CHECK(mochi_map__str_i64__get(before, text("a")) == 1 && mochi_map__str_i64__len(counts) == 3);
    mochi_list__str by_key = mochi_map__str_i64__keys(counts), by_age = kinds_in_order(counts);
    CHECK(says(mochi_list__str__str(by_key), "[\"a\", \"m\", \"zebra crossing\"]"));
    CHECK(says(mochi_list__str__str(by_age), "[\"zebra crossing\", \"a\", \"m\"]"));
    mochi_map__str_i64__remove(&counts, text("a"));
    CHECK(!mochi_map__str_i64__contains(counts, text("a")) && !mochi_map__str_i64__eq(counts, before));
    const mochi_list__str owned[] = {words, by_key, by_age};
    for (size_t i = 0; i < COUNT(owned); i++) mochi_list__str__release(owned[i]);
    mochi_map__str_i64__release(counts);
    mochi_map__str_i64__release(before);

    mochi_map__kinds_Person_list__i64 ages = mochi_map__kinds_Person_list__i64__new();
    for (int64_t age = 0; age < 100; age++) {
        mochi_list__i64 one = mochi_list__i64__new(&age, 1);
        mochi_map__kinds_Person_list__i64__set(&ages, (kinds_Person){text("somebody or other"), age % 50}, one);
        mochi_list__i64__release(one);
    }
    CHECK(kinds_age_of(ages, (kinds_Person){text("somebody or other"), 7}) == 57);
    mochi_map__kinds_Person_list__i64__release(ages);

    mochi_set__kinds_Side sides = mochi_set__kinds_Side__new();
    mochi_set__kinds_Side__add(&sides, KINDS_SIDE_TAG__Right);
    CHECK(kinds_has_side(sides, KINDS_SIDE_TAG__Right) && !kinds_has_side(sides, KINDS_SIDE_TAG__Left));
    mochi_set__kinds_Side__release(sides);
}

static mochi_str shout(void *calls, mochi_str given) {
    ++*(int *)calls;
    return kinds_shout(given);
}

static mochi_str refuse(void *context, mochi_str given) {
    if (context) kinds_raise(42, "refused by C");
    return context ? kinds_shout(given) : (mochi_str){0};
}

static int64_t count_and_add(void *context, int64_t n) { return (void)context, kinds_count_call(), n + 1; }
static void note_destroyed(void *flag) { *(bool *)flag = true; }

static void closures(void) {
    mochi_closure__i64_i64 adder = kinds_adder(10);
    CHECK(mochi_closure__i64_i64__call(adder, 1) == 10 && mochi_closure__i64_i64__call(adder, 2) == 15);
    CHECK(mochi_closure__i64_i64__call(adder, 0) == 0 && failed_with(-5, "zero"));
    kinds_keep(adder);
    mochi_closure__i64_i64__release(adder);

    bool is_destroyed = false;
    mochi_closure__i64_i64 ours = mochi_closure__i64_i64__new(count_and_add, &is_destroyed, note_destroyed);
    kinds_keep(ours);
    mochi_closure__i64_i64__release(ours);
    CHECK(kinds_call_kept(5) == 17 + 6 && kinds_count_call() == 2 && !is_destroyed);

    int calls = 0;
    const mochi_closure__str_str changes[] = {mochi_closure__str_str__new(shout, &calls, NULL),
                                              mochi_closure__str_str__new(refuse, &calls, NULL),
                                              mochi_closure__str_str__new(refuse, NULL, NULL)};
    CHECK(says(kinds_twice(changes[0], text("to and fro")), "TO AND FRO!!") && calls == 2);
    CHECK(says(kinds_attempt(changes[1]), "42 refused by C") && !kinds_error_code());
    CHECK(!kinds_twice(changes[1], text("to and fro")).word && failed_with(42, "refused by C"));
    CHECK(!kinds_twice(changes[2], text("to and fro")).word && failed_with(-3, "null"));
    for (size_t i = 0; i < COUNT(changes); i++) mochi_closure__str_str__release(changes[i]);

    mochi_list__f64 filled = mochi_list__f64__new(NULL, 0);
    mochi_closure__unit_list__f64__call(kinds_filler(), &filled);
    CHECK(filled->len == 1 && filled->data[0] == 1.5);
    mochi_list__f64__release(filled);
    CHECK(kinds_stop() == 0 && is_destroyed);
    CHECK(kinds_count_call() == 0 && failed_with(-12, "stopped"));
}

static void dynamic_values(void) {
    kinds_any document = kinds_decode(text("{\"sizes\": [1, 2.5], \"name\": null}"));
    kinds_any sizes = kinds_any__get(document, kinds_any__from_str(text("sizes")));
    CHECK(kinds_any__len(sizes) == 2 && kinds_any__to_float(kinds_any__get(sizes, kinds_any__from_int(1))) == 2.5);
    CHECK(kinds_any__is_none(kinds_any__get(document, kinds_any__from_str(text("name")))));
    CHECK(kinds_any__to_int(sizes) == 0 && kinds_error_code() == -3);
    CHECK(says(kinds_any__json(sizes), "[1,2.5]") && says(kinds_describe(kinds_any__from_bool(true)), "true"));
    kinds_any__release(sizes);
    kinds_any__release(document);

    kinds_bigint big = kinds_factorial(25), parsed = kinds_bigint__from_str(text("15511210043330985984000000"));
    CHECK(kinds_bigint__eq(big, parsed) && kinds_bigint__to_int(big) == 0 && kinds_error_code() != 0);
    kinds_bigint__release(big);
    kinds_bigint__release(parsed);

    mochi_option__kinds_error caught = kinds_caught();
    CHECK(says(kinds_error__message(caught.value), "kept as a value"));
    mochi_option__kinds_error__release(caught);
}

static void *recurse_too_deep(void *unused) {
    CHECK(kinds_depth(100) == 100 && kinds_depth(INT64_MAX) == 0 && failed_with(-11, "out of stack"));
    return unused;
}

static void errors(void) {
    CHECK(kinds_divide(1, 0) == 0 && failed_with(-5, "zero") && strstr(kinds_error_place(), "kinds.mochi:"));
    mochi_str__release(mochi_str__new("a release leaves the error as it is"));
    CHECK(kinds_error_code() == -5);
    CHECK(kinds_divide(6, 3) == 2 && !kinds_error_code() && !*kinds_error_message());
    CHECK(kinds_add_up(NULL) == 0 && failed_with(-3, "numbers"));
    CHECK(!kinds_retitle((kinds_Book){0}, text("x")).tags && failed_with(-3, "book"));
    CHECK(kinds_other(9) == 0 && failed_with(-3, "side"));
    kinds_extend(NULL, NULL);
    CHECK(failed_with(-3, "names"));
    kinds_Book__release((kinds_Book){0});

    recurse_too_deep(NULL);
    pthread_attr_t small;
    pthread_t thread;
    CHECK(!pthread_attr_init(&small) && !pthread_attr_setstacksize(&small, 256 << 10));
    CHECK(!pthread_create(&thread, &small, recurse_too_deep, NULL) && !pthread_join(thread, NULL));
    pthread_attr_destroy(&small);
}

static void exits(void) {
    kinds_leave(3);
    CHECK(failed_with(-12, "status 3") && kinds_count_call() == 0 && failed_with(-12, "status 3"));
    CHECK(workers_tall().height == 2 && !workers_error_code());
    CHECK(workers_leave_in_task() == 0 && failed_with(-12, "status 4"));
}

static void runs_out_of_memory(void) {
    CHECK(kinds_exhaust() == 0 && failed_with(-12, "out of memory") && kinds_start() == -12);
    CHECK(says(mochi_str__new("strings still work"), "strings still work"));
}

static void compares_too_deep_a_value(void) {
    kinds_Tree one = kinds_vine(1000000), other = kinds_vine(1000000);
    CHECK(!kinds_Tree__eq(one, other) && failed_with(-12, "nested too deeply"));
    kinds_Tree__release(one);
    kinds_Tree__release(other);
    CHECK(kinds_count_call() == 1);
}

static void *count_calls(void *shared) {
    for (int i = 0; i < 2000; i++) {
        kinds_count_call();
        CHECK(kinds_divide(i, i % 2) == i % 2 * i && kinds_error_code() == (i % 2 ? 0 : -5));
        mochi_list__i64__release(mochi_list__i64__retain(shared));
    }
    return NULL;
}

static void threads(void) {
    mochi_list__i64 shared = kinds_squares(4);
    pthread_t all[4];
    for (size_t i = 0; i < COUNT(all); i++) CHECK(!pthread_create(&all[i], NULL, count_calls, (void *)shared));
    for (size_t i = 0; i < COUNT(all); i++) CHECK(!pthread_join(all[i], NULL));
    CHECK(kinds_count_call() == 8001 && shared->owners == 1);
    mochi_list__i64__release(shared);
}

static void two_libraries(void) {
    mochi_list__i64 squares = kinds_squares(4), doubled = workers_doubled(squares);
    CHECK(kinds_add_up(doubled) == 28 && workers_spread(squares) == 148);
    mochi_list__i64__release(squares);
    mochi_list__i64__release(doubled);

    // Each library keeps its own index of a text, which must not be taken for that of another at the same address.
    char characters[4000];
    for (int round = 0; round < 20; round++) {
        memset(characters, 'a', sizeof characters);
        memcpy(characters + 100 * (size_t)round, "żż", sizeof "żż" - 1); // NOLINT: more text follows
        characters[2002] = 'b';
        mochi_str long_text = mochi_str__from_bytes(characters, sizeof characters);
        CHECK(says((round % 2 ? kinds_nth : workers_nth)(long_text, 2000), "b"));
        CHECK(says((round % 2 ? workers_nth : kinds_nth)(long_text, 100 * (int64_t)round + 1), "ż"));
        mochi_str__release(long_text);
    }

    workers_closure__i64_i64 ours = workers_closure__i64_i64__new(count_and_add, NULL, NULL);
    CHECK(workers_in_task(ours) == 0 && failed_with(-7, "cannot run in a task"));
    workers_closure__i64_i64__release(ours);
    CHECK(workers_stop() == 0 && kinds_stop() == 0);
}

static void recurses_in_a_task(void) { CHECK(workers_endless(0) == 0 && failed_with(-11, "out of stack")); }

#ifndef _WIN32
static void signals(void) {
    struct sigaction before[SIGSYS], after;
    stack_t stack_before, stack_after;
    for (int number = 1; number < SIGSYS; number++) sigaction(number, NULL, &before[number]);
    sigaltstack(NULL, &stack_before);
    CHECK(kinds_feed_a_closed_pipe() == 0 && !kinds_error_code());
    kinds_depth(INT64_MAX);
    for (int number = 1; number < SIGSYS; number++)
        CHECK(!sigaction(number, NULL, &after) && after.sa_handler == before[number].sa_handler);
    CHECK(!sigaltstack(NULL, &stack_after) && stack_after.ss_sp == stack_before.ss_sp);
}
#endif

#define PART(name)                                                                                                     \
    { #name, name }

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {
        PART(numbers_and_strings),
        PART(records),
        PART(variants),
        PART(lists),
        PART(tables),
        PART(closures),
        PART(dynamic_values),
        PART(errors),
        PART(exits),
        PART(runs_out_of_memory),
        PART(compares_too_deep_a_value),
        PART(threads),
        PART(two_libraries),
        PART(recurses_in_a_task),
#ifndef _WIN32
        PART(signals),
#endif
    };
    for (size_t i = 0; i < COUNT(parts); i++) {
        if (argc == 1) puts(parts[i].name);
        if (argc == 1 || strcmp(argv[1], parts[i].name) != 0) continue;
        parts[i].run();
        puts("done");
    }
    return 0;
}
