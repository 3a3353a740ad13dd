// Recognises what people bring from other languages, and says how Mochi writes it.
#include "support/diag.h"
#include "syntax/fault.h"
#include "syntax/text.h"

typedef struct {
    const char *spellings; // each with a space on both sides
    const char *help;
} Habit;

// Words that start a statement elsewhere.
static const Habit STATEMENT_WORDS[] = {
    {" def func fn function ", "declare a function with `fun`: `fun name(x: int): int { … }`"},
    {" elif elsif elseif ", "write `else if`"},
    {" const val final ", "declare a constant with `let`"},
    {" class struct record interface ", "declare a record with `type`: `type Point { x: int, y: int }`"},
    {" enum ", "declare a sum type: `type Colour = Red | Green | Blue`"},
    {" switch case default ", "use `match`: `match x { 1 => \"one\", _ => \"many\" }`"},
    {" foreach ", "write `for x in xs { … }`"},
    {" do loop repeat ", "write `while true { … }`, and leave it with `break`"},
    {" throw raise ", "raise an error with `panic(message)`, and a caught one again with `raise(e)`"},
    {" except rescue ", "write `catch e { … }`"},
    {" finally ", "put the code after the `try` statement"},
    {" use using require include ", "write `import \"./path\"` or `import \"std/math\"`"},
    {" defer ", "put the code at the end of the function; files and databases close by themselves"},
    {" go ", "start a task with `async work()`"},
    {" pub public ", "write `export`"},
    {" async ", "any function can run as a task: declare it with `fun`, and call it as `async name(…)`"},
};

// Words before or between operands.
static const Habit OPERATOR_WORDS[] = {
    {" and ", "write `&&`"},
    {" or ", "write `||`"},
    {" not ", "write `!`: `!done`, `!(x in xs)`"},
    {" mod ", "write `%`"},
    {" new ", "build a record as `Point { x: 1, y: 2 }`"},
    {" lambda ", "write `fun(x: int): int => x + 1`"},
    {" case ", "the arm of a `match` is written `pattern => value`"},
    {" mut ", "declare a variable that changes with `var`"},
};

// Longer ones come before those that they start with.
static const Habit SIGNS[] = {
    {" ++ ", "write `x += 1`"},
    {" -- ", "write `x -= 1`"},
    {" === ", "write `==`"},
    {" !== <> ", "write `!=`"},
    {" := ", "declare a variable with `let` or `var`: `var x = 1`"},
    {" -> ", "a result type follows a colon: `fun f(): int`; the arm of a `match` uses `=>`"},
    {" :: ", "write `.`"},
    {" |> ", "a pipeline is written with `|`"},
    {" & ", "write `bits.and(a, b)`, with \"std/bits\"; `&&` joins conditions"},
    {" << >> |= ~ ", "operations on bits are functions of \"std/bits\": `shl`, `shr`, `or` and `not`"},
    {" ^ ", "a power is `**`, and `xor` is a function of \"std/bits\""},
    {" ` ' ", "put text, even one character, in double quotes: \"text\""},
    {" ? ", "choose between two values with `if c then a else b`"},
};

// Contextual keywords, which fall back to being names when the rest of their form is wrong.
static const Habit FORMS[] = {
    {" test bench ", "\"name\" { … }"},
    {" type stream agent model ", "Name { … }"},
    {" from ", "x in xs select x"},
    {" try ", "{ … } catch e { … }"},
};

// Where one word or sign in place of the other is the whole mend.
static const Habit REPLACEMENTS[] = {
    {" def func fn function ", "fun"},
    {" elif elsif elseif ", "else if"},
    {" const val final ", "let"},
    {" class struct record interface ", "type"},
    {" switch ", "match"},
    {" foreach ", "for"},
    {" loop ", "while true"},
    {" except rescue ", "catch"},
    {" pub public ", "export"},
    {" go ", "async"},
    {" and ", "&&"},
    {" or ", "||"},
    {" mod ", "%"},
    {" new ", ""},
    {" ++ ", " += 1"},
    {" -- ", " -= 1"},
    {" === ", "=="},
    {" !== <> ", "!="},
    {" :: ", "."},
    {" |> ", "|"},
};

static const char *help_for(Span word, const Habit *habits, int count) {
    for (int i = 0; i < count; i++)
        if (text_is_one_of(word, habits[i].spellings)) return habits[i].help;
    return NULL;
}

static bool report(Span span, const char *message, const char *help) {
    Diag *habit = diag(DIAG_FOREIGN_SYNTAX, span, "%s", message);
    diag_help(habit, "%s", help);
    const char *replacement = help_for(span, REPLACEMENTS, COUNT_OF(REPLACEMENTS));
    if (replacement) diag_fix(habit, span, "%s", replacement);
    return true;
}

static bool report_and_fix(Span span, const char *message, const char *help, const char *replacement) {
    Diag *habit = diag(DIAG_FOREIGN_SYNTAX, span, "%s", message);
    diag_help(habit, "%s", help);
    diag_fix(habit, span, "%s", replacement);
    return true;
}

static bool report_word(Span word, const Habit *habits, int count) {
    const char *help = help_for(word, habits, count);
    return help && report(word, arena_format("Mochi has no `%s`", span_text(word)), help);
}

static Span first_word_on_line(Span token) {
    Span word = source_line_at(token.source, token.start);
    word.start += (uint32_t)strspn(text_at(word), " \t}");
    word.end = word.start + (uint32_t)strspn(text_at(word), "abcdefghijklmnopqrstuvwxyz");
    return word;
}

static bool report_statement_word(const Fault *fault) {
    Span word = first_word_on_line(fault->found.span);
    if (text_is_one_of(fault->previous.span, " elif elsif elseif defer go ")) word = fault->previous.span;
    bool is_used_as_keyword = *text_after(word) == ' ' && !strchr("=+-*/", text_next_character(word));
    return is_used_as_keyword && report_word(word, STATEMENT_WORDS, COUNT_OF(STATEMENT_WORDS));
}

// The sign starts at `start`, and must reach into the token that was refused.
static bool report_sign_at(const Fault *fault, uint32_t start) {
    Source *source = fault->found.span.source;
    for (uint32_t size = 3; size > 0; size--) {
        Span sign = {source, start, start + size};
        if (sign.end <= fault->found.span.start || sign.end > source->size) continue;
        if (text_is(sign, "?") && (!fault_expects(fault, "*") || fault->found.span.end > sign.end)) continue;
        if (text_is(sign, "?") && strchr("\n;),}", text_next_character(sign)) && start == fault->previous.span.end)
            return report(sign, "Mochi has no postfix `?`",
                          "an error goes to the caller by itself. For an optional, write `?? fallback`, or test it "
                          "against `none`");
        const char *help = help_for(sign, SIGNS, COUNT_OF(SIGNS));
        if (!help) continue;
        if (text_is_one_of(sign, " ' ` ")) return report(sign, "this is not how Mochi quotes text", help);
        return report(sign, arena_format("Mochi has no `%s` operator", span_text(sign)), help);
    }
    return false;
}

static bool report_sign(const Fault *fault) {
    Span found = fault->found.span, previous = fault->previous.span;
    return (previous.end == found.start && report_sign_at(fault, previous.start)) || report_sign_at(fault, found.start);
}

static bool report_loop(const Fault *fault) {
    Span found = fault->found.span, word = first_word_on_line(found);
    if (text_is(word, "for") && (fault_expects(fault, "in") || text_next_character(word) == '(') &&
        memchr(text_at(word), ';', source_line_at(word.source, word.start).end - word.start))
        return report(word, "Mochi has no three-part `for`", "write `for i in 0..n { … }`, or use `while`");
    if (text_is(word, "for") && text_is(found, ",") && fault_expects(fault, "in") && !fault_expects(fault, "*"))
        return report(found, "two loop variables need brackets", "write `for (k, v) in m`");
    if (text_is(word, "for") && text_is(found, "in") && fault_expects(fault, ","))
        return report(found, "the head of a `for` takes no brackets", "write `for x in xs { … }`");
    if (text_is(found, "for") && (fault_expects(fault, "]") || fault_expects(fault, ")")) && !fault->has_left_bracket)
        return report(found, "Mochi has no comprehensions", "write a query: `from x in xs where x > 0 select x * 2`");
    return false;
}

static bool report_declaration(const Fault *fault) {
    Span found = fault->found.span, previous = fault->previous.span, word = first_word_on_line(found);
    if (text_is(first_word_on_line(previous), "import") && fault_expects(fault, "string") &&
        !fault_expects(fault, "number"))
        return report(previous, "a package is imported by its path, in quotes",
                      "write `import \"./path\"` or `import \"std/math\"`");
    if (text_starts_with(text_at(found), "[]") && fault->previous.is_word &&
        (previous.end == found.start || fault_expects(fault, "?")))
        return report(found, "this is not how Mochi writes the type of a list", "write `list<int>`");
    if (text_is(found, ",") && fault_expects(fault, "while") && text_is(word, "return"))
        return report(found, "a function returns one value", "return a record or a list: `return {low: a, high: b}`");
    if (text_is(found, ",") && fault_expects(fault, "while") && fault_expects(fault, "="))
        return report(found, "a statement sets one variable",
                      "write one for each, or take a list apart: `let [a, b] = [1, 2]`");
    if (text_is(found, "=") && fault_expects(fault, ":") && fault_expects(fault, ",") && fault_expects(fault, "*"))
        return report_and_fix(found, "a field or an argument is named with `:`, not `=`", "write `name: value`", ":");
    if (text_is_one_of(found, " int float bool string list map ") && fault_expects(fault, ":") &&
        !fault_expects(fault, "*") && !fault_expects(fault, "while"))
        return report(found, "a type follows a colon", "write `name: type`, and `fun name(): type` for a result");
    return false;
}

static bool report_shape(const Fault *fault) {
    Span found = fault->found.span, previous = fault->previous.span, word = first_word_on_line(found);
    bool is_in_header = text_is_one_of(word, " if while for fun else ");
    if (text_is(found, "=") && fault_expects(fault, "*") && text_is_one_of(word, " if while else expect where "))
        return report_and_fix(found, "`=` assigns, and cannot stand in a condition", "compare with `==`", "==");
    if (text_is(found, ":") && is_in_header && fault_expects(fault, "{") && strchr("\n", text_next_character(found)))
        return report(found, "a block is not opened with `:`", "put its statements between `{` and `}`");
    if (text_starts_with(text_at(found), "=>") && fault_expects(fault, "*"))
        return report((Span){found.source, found.start, found.start + 2}, "a function value starts with `fun`",
                      "write `fun(x: int): int => x + 1`");
    Span line = source_line_at(found.source, found.start);
    line.start += (uint32_t)strspn(text_at(line), " \t");
    if (text_is(found, ",") && *text_at(line) == '[' && fault_expects(fault, ":") && fault_expects(fault, "]"))
        return report((Span){line.source, line.start, line.start + 1},
                      "this `[` continues the line before it, as an index",
                      "a line end is white space, so give the list a name with `let`");
    if (text_is(previous, "f") && previous.end == found.start && *text_at(found) == '"')
        return report(previous, "Mochi has no string interpolation", "write `format(\"total: {total}\")`");
    if (text_is(found, ".") && text_after(found)[0] >= '0' && text_after(found)[0] <= '9')
        return report_and_fix(found, "a number cannot start with a point", "write a zero before it: `0.5`", "0.");
    return false;
}

static bool report_form(const Fault *fault) {
    Span word = fault->previous.span;
    const char *form = help_for(word, FORMS, COUNT_OF(FORMS));
    if (!form || !fault_expects(fault, "while") || fault_expects(fault, "*")) return false;
    diag(DIAG_UNEXPECTED_TOKEN, span_between(word, fault->found.span), "expected the form `%s %s`", span_text(word),
         form);
    return true;
}

bool report_habit(const Fault *fault) {
    if (fault->found.symbol == SYMBOL_END) return report_sign(fault);
    bool is_same_line = !text_between_holds(fault->previous.span, fault->found.span, '\n');
    return report_statement_word(fault) || report_word(fault->found.span, OPERATOR_WORDS, COUNT_OF(OPERATOR_WORDS)) ||
           (is_same_line && report_word(fault->previous.span, OPERATOR_WORDS, COUNT_OF(OPERATOR_WORDS))) ||
           report_sign(fault) || report_loop(fault) || report_shape(fault) || report_declaration(fault) ||
           (is_same_line && report_form(fault));
}
