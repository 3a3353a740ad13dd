// std/sqlite. The library is loaded when a program first opens a database, and the part of its binary interface that we
// use is stated here.
#include "../any/convert.h"
#include "../collections/lists.h"
#include "../collections/maps.h"
#include "../core/errors.h"
#include "../core/handle.h"
#include "../core/threads.h"
#include "../core/values.h"
#include "../host/file.h"
#include "../os/os.h"
#include "../text/format.h"
#include "../text/strings.h"
#include "fields.h"
#include "mochi/limits.h"

#include <string.h>
#include <strings.h>

enum { SQL_OK, SQL_ROW = 100, SQL_DONE = 101 };
enum { SQL_INTEGER = 1, SQL_FLOAT, SQL_TEXT, SQL_BLOB };
enum {
    SQL_OPEN_READ_ONLY = 1,
    SQL_OPEN_READ_WRITE = 2,
    SQL_OPEN_CREATE = 4,
    SQL_OPEN_FULL_MUTEX = 0x10000,
    SQL_UTF8 = 1
};
#define SQL_COPY_NOW ((intptr_t)-1)

typedef struct {
    int (*open_v2)(const char *path, void **connection, int flags, const char *vfs);
    int (*close_v2)(void *connection);
    int (*busy_timeout)(void *connection, int milliseconds);
    const char *(*errmsg)(void *connection);
    int (*total_changes)(void *connection);
    int (*prepare_v2)(void *connection, const char *sql, int size, void **statement, const char **rest);
    int (*step)(void *statement);
    int (*finalize)(void *statement);
    int (*bind_parameter_count)(void *statement);
    int (*bind_int64)(void *statement, int position, int64_t value);
    int (*bind_double)(void *statement, int position, double value);
    int (*bind_text64)(void *statement, int position, const char *text, uint64_t size, intptr_t lifetime,
                       unsigned char encoding);
    int (*bind_blob64)(void *statement, int position, const void *data, uint64_t size, intptr_t lifetime);
    int (*column_count)(void *statement);
    const char *(*column_name)(void *statement, int column);
    int (*column_type)(void *statement, int column);
    int64_t (*column_int64)(void *statement, int column);
    double (*column_double)(void *statement, int column);
    const char *(*column_text)(void *statement, int column);
    const void *(*column_blob)(void *statement, int column);
    int (*column_bytes)(void *statement, int column);
} Sqlite;

typedef struct {
    Sqlite api;
    void *connection; // null once it is closed
#if MOCHI_TASKS
    mochi_lock lock; // so that a call's message and count of changes are its own
#endif
} Database;

// One call of `execute` or `query`.
typedef struct {
    const Sqlite *api;
    void *connection, *statement;
    const mochi_list *values;
    mochi_int bound;
    const mochi_type *row_type; // null when rows are not wanted
    mochi_list *rows;
    mochi_site site;
} SqlRun;

static bool sql_load(Sqlite *api) {
    void *library = mochi_os_library_open_version("sqlite3", 0);
    if (!library) return false;
#define SQL_FIND(name) .name = mochi_os_library_symbol(library, "sqlite3_" #name)
    *api = (Sqlite){SQL_FIND(open_v2),     SQL_FIND(close_v2),      SQL_FIND(busy_timeout),
                    SQL_FIND(errmsg),      SQL_FIND(total_changes), SQL_FIND(prepare_v2),
                    SQL_FIND(step),        SQL_FIND(finalize),      SQL_FIND(bind_parameter_count),
                    SQL_FIND(bind_int64),  SQL_FIND(bind_double),   SQL_FIND(bind_text64),
                    SQL_FIND(bind_blob64), SQL_FIND(column_count),  SQL_FIND(column_name),
                    SQL_FIND(column_type), SQL_FIND(column_int64),  SQL_FIND(column_double),
                    SQL_FIND(column_text), SQL_FIND(column_blob),   SQL_FIND(column_bytes)};
    return api->open_v2;
}

static void sql_close(void *content) {
    Database *database = content;
    if (database->connection) database->api.close_v2(database->connection);
    database->connection = NULL;
}

mochi_closure mochi_sqlite_open(mochi_str path, bool is_read_only, mochi_site site) {
    Database database = {0};
    if (!sql_load(&database.api)) {
        mochi_raise_format(site, MOCHI_ERR_FFI,
                           "std/sqlite needs SQLite, which is not installed. " MOCHI_OS_HOW_TO_GET(
                               "libsqlite3-0", "sqlite", "sqlite3.dll"));
        return (mochi_closure){0};
    }
    mochi_buffer storage = {0};
    const char *name = mochi_file_name(path, &storage);
    int flags = SQL_OPEN_FULL_MUTEX | (is_read_only ? SQL_OPEN_READ_ONLY : SQL_OPEN_READ_WRITE | SQL_OPEN_CREATE);
    bool is_open = name && database.api.open_v2(name, &database.connection, flags, NULL) == SQL_OK;
    if (!is_open)
        mochi_raise_format(site, MOCHI_ERR_FETCH, "cannot open the database \"%s\": %s", storage.bytes,
                           name ? database.api.errmsg(database.connection) : "its name holds a NUL");
    mochi_buffer_free(&storage);
    if (!is_open) {
        sql_close(&database);
        return (mochi_closure){0};
    }
    database.api.busy_timeout(database.connection, MOCHI_LIMIT_DATABASE_WAIT_MS);
    mochi_closure handle = mochi_handle_new(sizeof database, sql_close);
    *(Database *)mochi_handle_content(handle, sql_close) = database;
    return handle;
}

void mochi_sqlite_close(mochi_closure handle) {
    Database *database = mochi_handle_content(handle, sql_close);
    if (!database) return;
    MOCHI_HOLD(database->lock);
    sql_close(database);
}

static bool sql_succeeded(const SqlRun *run, int status) {
    if (status != SQL_OK)
        mochi_raise_format(run->site, MOCHI_ERR_FETCH, "sqlite: %s", run->api->errmsg(run->connection));
    return status == SQL_OK;
}

static bool sql_is_bound_as_text(mochi_view value) {
    if (value.type->kind == MOCHI_SUM)
        return !value.type->variants[mochi_variant_index(value.type, value.at)].field_count;
    return mochi_is_among(value, MOCHI_BIGINT, MOCHI_TIME);
}

static bool sql_bind(const SqlRun *run, int position, mochi_view value) {
    const Sqlite *api = run->api;
    if (!value.type) return true;
    if (value.type->kind == MOCHI_BOOL)
        return sql_succeeded(run, api->bind_int64(run->statement, position, MOCHI_READ(bool, value)));
    if (value.type->kind == MOCHI_INT || value.type->kind == MOCHI_DURATION)
        return sql_succeeded(run, api->bind_int64(run->statement, position, MOCHI_READ(mochi_int, value)));
    if (value.type->kind == MOCHI_FLOAT)
        return sql_succeeded(run, api->bind_double(run->statement, position, MOCHI_READ(double, value)));
    if (mochi_is_bytes(value.type)) {
        const mochi_list *data = MOCHI_READ(mochi_list *, value);
        return sql_succeeded(run, api->bind_blob64(run->statement, position, data->length ? data->items : "",
                                                   (uint64_t)data->length, SQL_COPY_NOW));
    }
    if (!sql_is_bound_as_text(value)) {
        mochi_raise_format(run->site, MOCHI_ERR_TYPE,
                           "sqlite: a column cannot hold a value of %s; store `to_json(…)` of it", value.type->name);
        return false;
    }
    mochi_str text = mochi_str_of(value.type, value.at);
    int status = api->bind_text64(run->statement, position, mochi_str_bytes(&text), (uint64_t)MOCHI_STR_SIZE(text),
                                  SQL_COPY_NOW, SQL_UTF8);
    mochi_str_release(text);
    return sql_succeeded(run, status);
}

// The values must be used up by the last statement, and that is known before it runs.
static bool sql_bind_all(SqlRun *run, bool is_last) {
    int count = run->api->bind_parameter_count(run->statement);
    mochi_int wanted = run->bound + count;
    if (wanted > run->values->length || (is_last && wanted < run->values->length)) {
        mochi_raise_format(run->site, MOCHI_ERR_TYPE,
                           "sqlite: the number of values is %lld, but that of places for them is %lld",
                           (long long)run->values->length, (long long)wanted);
        return false;
    }
    for (int position = 1; position <= count; position++)
        if (!sql_bind(run, position, mochi_any_view(&MOCHI_ITEMS(mochi_value, run->values)[run->bound++])))
            return false;
    return true;
}

static void sql_retain_bytes(const void *value) { MOCHI_RETAIN(*(mochi_list *const *)value); }
static void sql_release_bytes(const void *value) { mochi_list_release(*(mochi_list *const *)value, &mochi_byte__type); }
static const mochi_type SQL_BYTES = {MOCHI_LIST,       sizeof(mochi_list *), "bytes",
                                     sql_retain_bytes, sql_release_bytes,    .element = &mochi_byte__type};

static mochi_value sql_cell(const SqlRun *run, int column) {
    const Sqlite *api = run->api;
    switch (api->column_type(run->statement, column)) {
    case SQL_INTEGER: return (mochi_value){&mochi_i64__type, (uint64_t)api->column_int64(run->statement, column)};
    case SQL_FLOAT:
        return (mochi_value){&mochi_f64__type, MOCHI_FLOAT_BITS(api->column_double(run->statement, column))};
    case SQL_TEXT: {
        const char *text = api->column_text(run->statement, column);
        return (mochi_value){&mochi_str__type,
                             mochi_str_from_bytes(text ? text : "", (size_t)api->column_bytes(run->statement, column))};
    }
    case SQL_BLOB: {
        const void *data = api->column_blob(run->statement, column);
        return (mochi_value){&SQL_BYTES,
                             (uintptr_t)mochi_bytes_from(data, (size_t)api->column_bytes(run->statement, column))};
    }
    default: return (mochi_value){0};
    }
}

// A conversion that would drop a fraction is refused, as is NULL where it does not fit.
static bool sql_read_cell(const SqlRun *run, int column, const mochi_type *type, void *result) {
    mochi_value cell = sql_cell(run, column);
    const mochi_type *present = type->kind == MOCHI_OPTIONAL ? type->element : type;
    double number = cell.type == &mochi_f64__type ? MOCHI_READ(double, mochi_any_view(&cell)) : 0;
    bool loses = present->kind == MOCHI_INT && number != __builtin_trunc(number);
    if (loses || (!cell.type && type == present && type->kind != MOCHI_ANY)) {
        mochi_raise_format(run->site, MOCHI_ERR_TYPE, "sqlite: the column \"%s\" holds %s, which is no %s",
                           run->api->column_name(run->statement, column), loses ? "a fraction" : "NULL", type->name);
        return false;
    }
    bool is_read = mochi_cast_loosely(cell, type, result, run->site);
    MOCHI_ANY_RELEASE(cell);
    return is_read;
}

static bool sql_read_record(const SqlRun *run, char *row) {
    int count = run->api->column_count(run->statement);
    for (uint32_t i = 0; i < run->row_type->count; i++) {
        const mochi_field *field = &run->row_type->fields[i];
        int column = 0;
        while (column < count && strcasecmp(run->api->column_name(run->statement, column), field->name) != 0) column++;
        if (column == count) {
            mochi_raise_format(run->site, MOCHI_ERR_TYPE, "sqlite: the result has no column \"%s\"; name one with `as`",
                               field->name);
            return false;
        }
        if (!sql_read_cell(run, column, field->type, row + field->offset)) return false;
    }
    return true;
}

static bool sql_read_map(const SqlRun *run, void *row) {
    mochi_map *map = &mochi_empty_map;
    for (int column = 0; column < run->api->column_count(run->statement); column++) {
        mochi_str name = mochi_str_from_text(run->api->column_name(run->statement, column));
        *(mochi_value *)mochi_map_put(&mochi_map__str_any__type, &map, &name) = sql_cell(run, column);
        mochi_str_release(name);
    }
    bool is_read = mochi_view_convert((mochi_view){&mochi_map__str_any__type, &map}, run->row_type, row, run->site);
    MOCHI_MAP_RELEASE(map, &mochi_map__str_any__type);
    return is_read;
}

static bool sql_read_row(SqlRun *run) {
    const mochi_type *type = run->row_type;
    void *row = memset(mochi_list_push_hole(type, &run->rows), 0, type->size);
    if (type->kind == MOCHI_RECORD || type->kind == MOCHI_ANONYMOUS_RECORD) return sql_read_record(run, row);
    if (type->kind == MOCHI_ANY || type->kind == MOCHI_MAP || type->kind == MOCHI_OMAP) return sql_read_map(run, row);
    if (run->api->column_count(run->statement) == 1) return sql_read_cell(run, 0, type, row);
    mochi_raise_format(run->site, MOCHI_ERR_TYPE, "sqlite: a row of several columns is no %s; declare a record for it",
                       type->name);
    return false;
}

static bool sql_step_to_end(SqlRun *run) {
    int status;
    while ((status = run->api->step(run->statement)) == SQL_ROW)
        if (run->row_type && !sql_read_row(run)) return false;
    return status == SQL_DONE || sql_succeeded(run, status);
}

// Gives the number of rows changed.
static mochi_int sql_run(SqlRun *run, mochi_closure handle, mochi_str sql) {
    Database *database = mochi_handle_content(handle, sql_close) ?: &(Database){0};
    MOCHI_HOLD(database->lock);
    mochi_buffer storage = {0};
    const char *rest = mochi_file_name(sql, &storage);
    bool goes_on = database->connection && rest;
    if (!goes_on) {
        mochi_raise_format(run->site, MOCHI_ERR_FETCH, "sqlite: %s",
                           rest ? "the database is not open" : "the SQL holds a NUL");
        mochi_buffer_free(&storage);
        return 0;
    }
    run->api = &database->api;
    run->connection = database->connection;
    unsigned changes_before = (unsigned)run->api->total_changes(run->connection);
    while (goes_on && *rest) {
        goes_on = sql_succeeded(run, run->api->prepare_v2(run->connection, rest, -1, &run->statement, &rest));
        if (goes_on && run->statement)
            goes_on = sql_bind_all(run, !rest[strspn(rest, " \t\r\n;")]) && sql_step_to_end(run);
        run->api->finalize(run->statement);
    }
    mochi_buffer_free(&storage);
    return (unsigned)run->api->total_changes(run->connection) - changes_before;
}

mochi_int mochi_sqlite_execute(mochi_closure database, mochi_str sql, mochi_list *values, mochi_site site) {
    return sql_run(&(SqlRun){.values = values, .site = site}, database, sql);
}

mochi_list *mochi_sqlite_query(const mochi_type *row, mochi_closure database, mochi_str sql, mochi_list *values,
                               mochi_site site) {
    SqlRun run = {.values = values, .row_type = row, .rows = &mochi_empty_list, .site = site};
    sql_run(&run, database, sql);
    if (!mochi_pending) return run.rows;
    mochi_list_release(run.rows, row);
    return &mochi_empty_list;
}
