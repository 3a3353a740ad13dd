// The functions that each kind of type has in the header.
#include "emit/code/make.h"
#include "emit/code/value.h"
#include "emit/interface/plan.h"
#include "emit/names.h"
#include "emit/types/comparing.h"
#include "emit/types/counting.h"
#include "emit/types/helper.h"
#include "emit/types/lower_type.h"
#include "emit/write.h"
#include "typed/type_facts.h"

#define TAKES(...) .parameters = VEC_OF(Parameters, __VA_ARGS__)
#define IN(name, type) ((Parameter){name, type, PASS_VALUE, NULL})
#define IN_OUT(name, type) ((Parameter){name, type, PASS_IN_OUT, NULL})
#define OUT(name, type) ((Parameter){name, type, PASS_OUT, NULL})
#define AS_IS(name, type) ((Parameter){name, type, PASS_AS_IS, NULL})
#define PLAIN(name, declaration) ((Parameter){name, NULL, PASS_VALUE, declaration})
#define ADD(suffix, ...) add(public, suffix, NEW(Operation, .name = NULL, __VA_ARGS__))

// A suffix that starts with an underscore follows the type's name as it is.
static void add(PublicType *public, const char *suffix, Operation *operation) {
    operation->name = public_name(arena_format(*suffix == '_' ? "%s%s" : "%s__%s", public->name, suffix));
    operation->type = public->type;
    VEC_PUSH(public->operations, operation);
}

static Type *bool_type(void) { return type_basic(TYPE_BOOL); }
static Type *int_type(void) { return type_basic(TYPE_INT); }
static Type *string_type(void) { return type_basic(TYPE_STRING); }
static Value *result_value(const Operation *operation) { return named_value("result_", operation->result); }

// A `unit` is no result in C, and has no bytes that matter.
static void write_copy(Value *place, Value *value) {
    if (type_is_valueless(place->type)) return;
    emit_line("%v = %v;", place, value);
    write_retain(place);
}

static void write_retaining(const Operation *operation) {
    write_copy(result_value(operation), parameter_value(operation, 0));
}

static void write_releasing(const Operation *operation) {
    emit_line("(void)value;");
    write_release(parameter_value(operation, 0));
}

static void write_equality(const Operation *operation) {
    begin_line();
    emit("result_ = ");
    put_equal(parameter_value(operation, 0), parameter_value(operation, 1), false);
    emit(";\n");
}

static void plan_every_type(PublicType *public) {
    Type *type = public->type;
    if (form_of(type) != FORM_ENUM) {
        ADD("retain", .manner = MANNER_QUIET, .result = type, TAKES(AS_IS("value", type)), .write = write_retaining);
        ADD("release", .manner = MANNER_QUIET, TAKES(AS_IS("value", type)), .write = write_releasing);
    }
    if (type->kind == TYPE_FUNCTION) return;
    ADD("eq", .manner = MANNER_QUIET, .result = bool_type(), TAKES(IN("a", type), IN("b", type)),
        .write = write_equality);
    if (type->kind != TYPE_STRING)
        ADD("str", .manner = MANNER_QUIET, .result = string_type(), TAKES(IN("value", type)),
            .body = "result_ = mochi_str_of_nested($D, &$0);");
}

static void plan_string(PublicType *public) {
    Type *type = public->type;
    ADD("new", "Copies UTF-8 text. An invalid byte becomes U+FFFD.", MANNER_QUIET, type,
        TAKES(PLAIN("text", "const char *text")),
        .body = "if (mochi_guest_is_given($0, \"text\")) result_ = mochi_str_from_bytes($0, __builtin_strlen($0));");
    ADD("from_bytes", NULL, MANNER_QUIET, type,
        TAKES(PLAIN("bytes", "const char *bytes"), PLAIN("size", "size_t size")),
        .body = "if (mochi_guest_is_given($0 || !$1, \"bytes\")) result_ = mochi_str_from_bytes($1 ? $0 : \"\", $1);");
    ADD("bytes", "No NUL follows them. Short text lies in *s itself, which must stay where it is.",
        .plain_result = "const char *", TAKES(PLAIN("s", "const mochi_str *s")),
        .body = "result_ = $0 && *$0 ? mochi_str_bytes($0) : \"\";");
    ADD("size", "In bytes.", .plain_result = "size_t", TAKES(AS_IS("s", type)),
        .body = "if ($0) result_ = (size_t)MOCHI_STR_SIZE($0);");
    ADD("len", "In characters.", .plain_result = "size_t", TAKES(AS_IS("s", type)),
        .body = "if ($0) result_ = (size_t)MOCHI_STR_LENGTH($0);");
    ADD("copy", "As snprintf: writes as much as fits, and a NUL, and gives the whole size.", .plain_result = "size_t",
        TAKES(AS_IS("s", type), PLAIN("buffer", "char *buffer"), PLAIN("room", "size_t room")),
        .body = "result_ = mochi_guest_copy_text($0, $1, $2);");
    ADD("_cat", NULL, MANNER_QUIET, type, TAKES(IN("a", type), IN("b", type)),
        .body = "result_ = mochi_str_concat((mochi_str[]){$0, $1}, 2);");
    ADD("_intern", "The one string with this text, which is never freed and compares by its word.", MANNER_QUIET, type,
        TAKES(IN("s", type)), .body = "result_ = mochi_guest_intern($0);");
    ADD("_iter_init", "Walks the characters of `s`, which must outlive the walk. They need no release.",
        .plain_result = "mochi_str_iter", TAKES(AS_IS("s", type)), .body = "result_.text = $0;");
    ADD("_iter_next", .result = bool_type(),
        TAKES(PLAIN("iterator", "mochi_str_iter *iterator"), OUT("character", type)),
        .body = "result_ = mochi_guest_next_character($0, $1);");
}

static Parameters field_parameters(Fields fields) {
    Parameters parameters = {0};
    Table taken = {0};
    FOR_EACH (field, fields) VEC_PUSH(parameters, IN(public_member(&taken, field.name), field.type));
    return parameters;
}

static void write_record(const Operation *operation) {
    for (int i = 0; i < operation->parameters.count; i++)
        write_copy(value_field(result_value(operation), i), parameter_value(operation, i));
}

static void write_variant(const Operation *operation) {
    Values fields = {0};
    for (int i = 0; i < operation->parameters.count; i++) VEC_PUSH(fields, parameter_value(operation, i));
    Value *variant = value_variant(operation->type, operation->index, fields);
    if (value_allocates(variant))
        write_box(result_value(operation), variant);
    else
        emit_line("result_ = %v;", variant);
    FOR_EACH (field, fields) write_retain(field);
}

static void write_tag(const Operation *operation) {
    Value *value = parameter_value(operation, 0);
    begin_line();
    emit(form_of(value->type) == FORM_BOXED ? "if (value) result_ = " : "result_ = ");
    put_tag(value);
    emit(";\n");
}

static void plan_variants(PublicType *public) {
    Type *type = public->type;
    FOR_EACH (variant, type_variants(type)) {
        const char *name = type->kind == TYPE_SUM ? variant.name : variant_index == VARIANT_SOME ? "some" : "none";
        add(public, *name == '_' ? arena_format("v%s", name) : name,
            NEW(Operation, .manner = MANNER_QUIET, .result = type, .parameters = field_parameters(variant.fields),
                .write = write_variant, .index = variant_index));
    }
    if (type->kind == TYPE_SUM)
        ADD("tag", .plain_result = "uint32_t", .header_result = public->tag_type, TAKES(AS_IS("value", type)),
            .write = write_tag);
    else
        ADD("is_some", .result = bool_type(), TAKES(AS_IS("value", type)), .write = write_tag);
}

static Value *element_at(Value *list, const char *index) { return value_element(list, named_value(index, int_type())); }

static void write_list(const Operation *operation) {
    Type *element = operation->type->element;
    Value *item = named_value("items[i_]", element);
    const char *test = null_test(item);
    emit_line("if (count > PTRDIFF_MAX / sizeof *items) mochi_raise_index(-1, 0, false, 0);");
    emit_line("mochi_guest_is_given(items || !count, \"items\");");
    if (test)
        emit_line("for (size_t i_ = 0; !mochi_pending && i_ < count; i_++) mochi_guest_is_given(%s, \"an item\");",
                  test);
    emit_line("if (!mochi_pending) result_ = mochi_list_new(%D, (mochi_int)count);", element);
    emit_line("for (size_t i_ = 0; result_ && i_ < count; i_++) {");
    write_copy(element_at(result_value(operation), "i_"), item);
    emit_line("}");
}

static void begin_index_check(Value *list) {
    emit_line("mochi_int at_;");
    emit_line("if (!MOCHI_INDEX_FAILS(at_, index, %o->length, false, 0)) {", list);
}

static void write_list_get(const Operation *operation) {
    begin_index_check(parameter_value(operation, 0));
    write_copy(result_value(operation), element_at(parameter_value(operation, 0), "at_"));
    emit_line("}");
}

// The value is retained first, since it may hold the list, which then has to be copied.
static void write_list_set(const Operation *operation) {
    Value *list = parameter_value(operation, 0), *value = parameter_value(operation, 2);
    begin_index_check(list);
    write_retain(value);
    emit_line("%v = mochi_list_unshare(%D, %v);", list, value->type, list);
    write_release(element_at(list, "at_"));
    emit_line("%v = %v;", element_at(list, "at_"), value);
    emit_line("}");
}

static void write_push(const Operation *operation) {
    Value *value = parameter_value(operation, 1);
    write_retain(value);
    emit_line("MOCHI_PUSH(%t, *list, %D, %v);", value->type, value->type, value);
}

static void plan_length(PublicType *public, const char *name) {
    ADD("len", .plain_result = "size_t", TAKES(AS_IS(name, public->type)),
        .body = "if ($0) result_ = (size_t)$0->length;");
}

static void plan_list(PublicType *public) {
    Type *type = public->type, *element = type->element;
    ADD("new", NULL, MANNER_QUIET, type, TAKES({"items", element, PASS_ARRAY, NULL}, PLAIN("count", "size_t count")),
        .write = write_list);
    plan_length(public, "list");
    ADD("get", NULL, MANNER_FALLIBLE, element, TAKES(IN("list", type), IN("index", int_type())),
        .write = write_list_get);
    ADD("set", NULL, MANNER_FALLIBLE, TAKES(IN_OUT("list", type), IN("index", int_type()), IN("value", element)),
        .write = write_list_set);
    ADD("push", NULL, MANNER_QUIET, TAKES(IN_OUT("list", type), IN("value", element)), .write = write_push);
}

static Value *write_search(const Operation *operation) {
    Value *table = parameter_value(operation, 0);
    emit_line("mochi_int slot_ = mochi_map_find(%D, %v, &key);", table->type, table);
    return value_slot(table, named_value("slot_", int_type()));
}

static void write_map_get(const Operation *operation) {
    Value *found = write_search(operation);
    bool tries = operation->manner == MANNER_QUIET;
    emit_line(tries ? "if ((result_ = slot_ >= 0)) {" : "if (slot_ >= 0) {");
    write_copy(tries ? parameter_value(operation, 2) : result_value(operation), found);
    emit_line("}");
    if (!tries) emit_line("if (slot_ < 0) mochi_raise_key(%D, &key, 0);", operation->type->key);
}

static void write_map_set(const Operation *operation) {
    Value *value = parameter_value(operation, 2);
    write_retain(value);
    Value *found = write_search(operation);
    emit_line("if (slot_ >= 0) *map = mochi_map_unshare(%D, *map);", operation->type);
    emit_line("else slot_ = mochi_map_insert(%D, map, &key);", operation->type);
    write_release(found);
    emit_line("%v = %v;", found, value);
}

static void plan_table(PublicType *public) {
    Type *type = public->type, *element = type->element;
    const char *name = type->kind == TYPE_SET ? "set" : "map";
    Parameter table = IN(name, type), changed = IN_OUT(name, type), key = IN("key", type->key);
    ADD("new", .result = type, .body = "result_ = &mochi_empty_map;");
    plan_length(public, name);
    ADD("contains", NULL, MANNER_QUIET, bool_type(), TAKES(table, key),
        .body = "result_ = mochi_map_find($D, $0, &$1) >= 0;");
    if (type->kind == TYPE_SET) {
        ADD("add", NULL, MANNER_QUIET, TAKES(changed, key),
            .body = "if (mochi_map_find($D, *$0, &$1) < 0) mochi_map_insert($D, $0, &$1);");
    } else {
        ADD("get", NULL, MANNER_FALLIBLE, element, TAKES(table, key), .write = write_map_get);
        ADD("try_get", NULL, MANNER_QUIET, bool_type(), TAKES(table, key, OUT("value", element)),
            .write = write_map_get);
        ADD("set", NULL, MANNER_QUIET, TAKES(changed, key, IN("value", element)), .write = write_map_set);
    }
    ADD("remove", NULL, MANNER_QUIET, TAKES(changed, key), .body = "mochi_map_remove($D, $0, &$1);");
    ADD("keys", NULL, MANNER_QUIET, type_list(type->key), TAKES(table), .body = "result_ = mochi_map_keys($D, $0);");
}

static void write_closure_call(const Operation *operation) {
    write_call_for_host(operation, arena_format("((%s)function.code)(function.env", code_type(operation->type)), 1);
}

static Parameters closure_parameters(Type *type) {
    Parameters parameters = VEC_OF(Parameters, IN("function", type));
    FOR_EACH (argument, type->arguments) {
        const char *name = arena_format("argument%d", argument_index + 1);
        VEC_PUSH(parameters, in_out_mask_of(type) >> argument_index & 1 ? IN_OUT(name, argument) : IN(name, argument));
    }
    return parameters;
}

// The code of a closure that calls a function of the host's.
static const char *write_adapter(Type *type) {
    Operation adapter = {derived_name(lower_type(type)->name, "from_c"), .result = type->result,
                         .parameters = closure_parameters(type)};
    adapter.parameters.items[0] = PLAIN("env", "void *env");
    bool has_result = returns_value(type->result);
    const char *test = has_result ? null_test(result_value(&adapter)) : NULL;
    Diversion diversion = divert();
    emit("\nstatic ");
    put_signature(&adapter, false);
    emit(" {\n");
    emitter()->depth++;
    emit_line("const mochi_guest_env *host_ = env;");
    if (has_result) emit_line("%t result_ = {0};", type->result);
    emit_line("if (!mochi_guest_visit_host()) return%s;", has_result ? " result_" : "");
    begin_line();
    emit("%s((%s)host_->code)(host_->context", has_result ? "result_ = " : "", code_type(type));
    for (int i = 1; i < adapter.parameters.count; i++) emit(", %s", adapter.parameters.items[i].name);
    emit(");\n");
    emit_line("if (!mochi_guest_come_back() || !mochi_guest_is_given(%s, \"the result of a function from C\")) {",
              type->result->kind == TYPE_NEVER ? "false" : test ?: "true");
    if (has_result) write_release(result_value(&adapter));
    if (has_result) emit_line("result_ = (%t){0};", type->result);
    emit_line("}");
    if (has_result) emit_line("return result_;");
    emit_line("}");
    finish_diversion(diversion, PART_FUNCTIONS);
    return adapter.name;
}

static void write_closure(const Operation *operation) {
    emit_line("result_ = mochi_guest_closure((void (*)(void))%s, (void (*)(void))code, context, destroy);",
              write_adapter(operation->type));
}

static void plan_closure(PublicType *public) {
    Type *type = public->type;
    ADD("new",
        "`code` borrows its arguments and gives away its result. `destroy`, unless null, runs at the last release.",
        MANNER_QUIET, type,
        TAKES({"code", type, PASS_CALLBACK, NULL}, PLAIN("context", "void *context"),
              PLAIN("destroy", "void (*destroy)(void *context)")),
        .write = write_closure);
    ADD("call", NULL, MANNER_RUNS, type->result, .parameters = closure_parameters(type), .write = write_closure_call);
}

static void write_into_any(const Operation *operation) {
    emit_line("result_ = mochi_any_from(%D, &value);", operation->parameters.items[0].type);
}

static void write_out_of_any(const Operation *operation) {
    emit_line("mochi_any_to(%D, value, &result_, 0);", operation->result);
}

static void write_cast(const Operation *operation) {
    emit_line("mochi_cast(%D, %D, &value, &result_, 0);", operation->parameters.items[0].type, operation->result);
}

static void plan_conversions(PublicType *public, TypeKind kind, const char *word) {
    bool is_any = public->type->kind == TYPE_ANY;
    ADD(arena_format("from_%s", word), NULL, is_any ? MANNER_QUIET : MANNER_FALLIBLE, public->type,
        TAKES(IN("value", type_basic(kind))), .write = is_any ? write_into_any : write_cast);
    ADD(arena_format("to_%s", word), NULL, MANNER_FALLIBLE, type_basic(kind), TAKES(IN("value", public->type)),
        .write = is_any ? write_out_of_any : write_cast);
}

static void plan_dynamic(PublicType *public) {
    Type *type = public->type;
    plan_conversions(public, TYPE_INT, "int");
    plan_conversions(public, TYPE_FLOAT, "float");
    plan_conversions(public, TYPE_STRING, "str");
    if (type->kind != TYPE_ANY) return;
    plan_conversions(public, TYPE_BOOL, "bool");
    ADD("none", .result = type, .body = "result_.type = NULL;");
    ADD("is_none", .result = bool_type(), TAKES(AS_IS("value", type)), .body = "result_ = !$0.type;");
    ADD("len", NULL, MANNER_FALLIBLE, int_type(), TAKES(IN("value", type)),
        .body = "result_ = mochi_any_length($0, 0);");
    ADD("get", "An element, a character, a field or a map's value.", MANNER_FALLIBLE, type,
        TAKES(IN("value", type), IN("key", type)), .body = "result_ = mochi_any_index($0, $1, 0);");
    ADD("json", NULL, MANNER_FALLIBLE, string_type(), TAKES(IN("value", type)),
        .body = "result_ = mochi_to_json($D, &$0, 0);");
}

static void plan_error(PublicType *public) {
    ADD("code", NULL, MANNER_QUIET, int_type(), TAKES(IN("error", public->type)),
        .body = "result_ = mochi_error_code($0);");
    ADD("message", NULL, MANNER_QUIET, string_type(), TAKES(IN("error", public->type)),
        .body = "result_ = mochi_error_message($0);");
}

void plan_operations(PublicType *public) {
    Type *type = public->type;
    if (is_scalar(type)) return;
    plan_every_type(public);
    if (type->kind == TYPE_STRING)
        plan_string(public);
    else if (type->kind == TYPE_RECORD)
        ADD("new", NULL, MANNER_QUIET, type, .parameters = field_parameters(type_fields(type)), .write = write_record);
    else if (has_variants(type))
        plan_variants(public);
    else if (type->kind == TYPE_LIST)
        plan_list(public);
    else if (type_is_table(type))
        plan_table(public);
    else if (type->kind == TYPE_FUNCTION)
        plan_closure(public);
    else
        (type->kind == TYPE_ERROR ? plan_error : plan_dynamic)(public);
}
