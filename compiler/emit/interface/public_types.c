// The names that the header gives. Each holds the library's own, unless it means the same in every library.
#include <string.h>

#include "emit/interface/plan.h"
#include "emit/names.h"
#include "emit/types/lower_type.h"

static const char CPLUSPLUS_WORDS[] =
    " and and_eq bitand bitor catch class co_await co_return co_yield compl concept const_cast consteval constinit "
    "decltype delete dynamic_cast explicit export friend mutable namespace new noexcept not not_eq operator or or_eq "
    "private protected public reinterpret_cast requires static_cast template this throw try typeid typename using "
    "virtual xor xor_eq complex imaginary noreturn near far interface small ";

const char *public_name(const char *wanted) { return exact_name(&interface()->names, wanted); }

const char *public_member(Table *members, const char *wanted) {
    bool is_keyword = strstr(CPLUSPLUS_WORDS, arena_format(" %s ", wanted)) || !strcmp(wanted, "I");
    return member_name(members, is_keyword ? arena_format("%s_value", wanted) : wanted);
}

static const char *joined(const char *head, Types parts) {
    FOR_EACH (part, parts) head = arena_format("%s%s%s", head, part_index ? "_" : "__", public_type(part)->mangled);
    return head;
}

static const char *own_name(Type *type) {
    const char *library = interface()->exports->name;
    const TypeDeclaration *declaration = type->declaration;
    if (declaration) {
        bool is_entry = !declaration->package || declaration->package == interface()->exports->package;
        const char *package = is_entry ? library : arena_format("%s_%s", library, declaration->package);
        return joined(arena_format("%s_%s", package, declaration->name), type->arguments);
    }
    if (type->kind != TYPE_FUNCTION) return arena_format("%s_%s", library, mangled_name(type));
    return joined(arena_format("%s_%s", library, constructor_name(type)), naming_parts(type));
}

static void name_container(PublicType *public) {
    Types parts = naming_parts(public->type);
    public->mangled = joined(constructor_name(public->type), parts);
    public->is_common = true;
    FOR_EACH (part, parts) public->is_common &= public_type(part)->is_common;
    public->name = public_name(arena_format("mochi_%s", public->mangled));
}

static void name_tags(PublicType *public) {

    public->tag_type = public_name(arena_format("%s_tag", public->name));
    FOR_EACH (variant, type_variants(public->type))
        VEC_PUSH(public->tags, public_name(tag_name(public->name, variant.name)));
}

PublicType *public_type(Type *type) {
    PublicType *public = table_get(&interface()->types, type);
    if (public) return public;
    table_put(&interface()->types, type, public = NEW(PublicType, .type = type));
    if (is_scalar(type) || type->kind == TYPE_STRING) {
        public->is_common = true;
        public->mangled = mangled_name(type);
        public->name = type->kind == TYPE_INT    ? "int64_t"
                       : type_is_valueless(type) ? "uint8_t"
                                                 : lower_type(type)->name;
    } else if (type->kind == TYPE_LIST || type->kind == TYPE_OPTIONAL || type_is_table(type)) {
        name_container(public);
    } else {
        public->mangled = public->name = public_name(own_name(type));
        if (type->kind == TYPE_SUM) name_tags(public);
    }
    return public;
}
