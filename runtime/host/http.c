// Sends one HTTP request through libcurl.
#include "../collections/lists.h"
#include "../core/buffer.h"
#include "../core/memory.h"
#include "../core/state.h"
#include "../os/os.h"
#include "../text/strings.h"
#include "curl.h"
#include "mochi/limits.h"
#include "streams.h"

#include <string.h>

// Both mirror records of host_http.mochi.
typedef struct {
    mochi_str method, url;
    mochi_list *headers; // lines such as "Accept: text/plain"
    mochi_list *body;    // bytes; optional
    double timeout;      // in seconds
    bool may_repeat;     // sending it twice does no harm
} mochi_http_request;

typedef struct {
    mochi_int status; // 0 when no reply came; the body then says why
    mochi_list *body;
    mochi_str head;        // the lines of the headers
    mochi_str location;    // of a redirect, as a whole URL; else ""
    mochi_int retry_after; // in seconds; 0 when the server does not say
} mochi_http_reply;

static mochi_curl http_curl;

static bool http_load_curl(void) {
    void *library = mochi_os_library_open_version("curl", 4);
    if (!library) library = mochi_os_library_open_version("curl-gnutls", 4);
    if (!library) return false;
    http_curl = (mochi_curl){
        .easy_init = mochi_os_library_symbol(library, "curl_easy_init"),
        .easy_reset = mochi_os_library_symbol(library, "curl_easy_reset"),
        .easy_setopt = mochi_os_library_symbol(library, "curl_easy_setopt"),
        .easy_perform = mochi_os_library_symbol(library, "curl_easy_perform"),
        .easy_getinfo = mochi_os_library_symbol(library, "curl_easy_getinfo"),
        .easy_strerror = mochi_os_library_symbol(library, "curl_easy_strerror"),
        .slist_append = mochi_os_library_symbol(library, "curl_slist_append"),
        .slist_free_all = mochi_os_library_symbol(library, "curl_slist_free_all"),
    };
    return http_curl.easy_init;
}

// A test's process must not speak on the connections of its parent.
static bool http_open_session(void) {
    if (mochi_task.http.session && mochi_task.http.owner == mochi_os_process_id()) return true;
    MOCHI_HOLD(mochi_process.locks.http); // libcurl sets itself up in its first easy_init
    if (!http_curl.easy_init && !http_load_curl()) return false;
    mochi_task.http.session = http_curl.easy_init();
    mochi_task.http.owner = mochi_os_process_id();
    return mochi_task.http.session;
}

#define HTTP_SET(option, value) http_curl.easy_setopt(mochi_task.http.session, MOCHI_CURLOPT_##option, value)

static size_t http_receive(char *bytes, size_t item_size, size_t count, void *context) {
    mochi_buffer *body = context;
    size_t size = item_size * count;
    if (body->size + size > MOCHI_LIMIT_HTTP_REPLY) return 0;
    mochi_buffer_add(body, bytes, size);
    return size;
}

static void http_set_text(int option, mochi_str text) {
    char *copy = mochi_c_text(text);
    http_curl.easy_setopt(mochi_task.http.session, option, copy);
    mochi_c_text_free(copy, text);
}

static void *http_header_list(const mochi_list *lines) {
    void *list = NULL;
    for (mochi_int i = 0; i < lines->length; i++) {
        mochi_str line = MOCHI_ITEMS(mochi_str, lines)[i];
        char *copy = mochi_c_text(line);
        list = http_curl.slist_append(list, copy);
        if (!list) mochi_out_of_memory();
        mochi_c_text_free(copy, line);
    }
    return list;
}

static void http_set_method(const mochi_http_request *request) {
    if (request->body) {
        HTTP_SET(POSTFIELDSIZE_LARGE, (int64_t)request->body->length);
        HTTP_SET(POSTFIELDS, request->body->length ? request->body->items : "");
    }
    if (mochi_str_is(request->method, "HEAD"))
        HTTP_SET(NOBODY, 1L);
    else if (!mochi_str_is(request->method, request->body ? "POST" : "GET"))
        http_set_text(MOCHI_CURLOPT_CUSTOMREQUEST, request->method);
}

static void http_set_policy(const mochi_http_request *request) {
    const double year = 365 * 86400.0;
    const long protocols = MOCHI_CURLPROTO_HTTP | MOCHI_CURLPROTO_HTTPS;
    HTTP_SET(PROTOCOLS, protocols);
    HTTP_SET(SUPPRESS_CONNECT_HEADERS, 1L);
    // When a connection that it has used before closes without an answer, libcurl sends the request again.
    HTTP_SET(FRESH_CONNECT, (long)!request->may_repeat);
    // Rounded up, because 0 would mean no limit.
    if (request->timeout < year) HTTP_SET(TIMEOUT_MS, (long)(request->timeout * 1000) + 1);
    HTTP_SET(NOSIGNAL, 1L);
    HTTP_SET(USERAGENT, "mochi");
    HTTP_SET(ACCEPT_ENCODING, "");
    const char *authorities = mochi_os_getenv("SSL_CERT_FILE");
    if (authorities && *authorities) HTTP_SET(CAINFO, authorities);
}

static mochi_http_reply http_failure(const char *reason) {
    return (mochi_http_reply){
        .body = mochi_bytes_from(reason, strlen(reason)), .head = MOCHI_EMPTY_STR, .location = MOCHI_EMPTY_STR};
}

static mochi_http_reply http_perform(void) {
    mochi_buffer body = {0}, head = {0};
    char reason[MOCHI_CURL_ERROR_SIZE] = "";
    HTTP_SET(WRITEFUNCTION, http_receive);
    HTTP_SET(WRITEDATA, &body);
    HTTP_SET(HEADERFUNCTION, http_receive);
    HTTP_SET(HEADERDATA, &head);
    HTTP_SET(ERRORBUFFER, reason);
    int code = http_curl.easy_perform(mochi_task.http.session);
    long status = 0;
    int64_t retry_after = 0;
    http_curl.easy_getinfo(mochi_task.http.session, MOCHI_CURLINFO_RESPONSE_CODE, &status);
    http_curl.easy_getinfo(mochi_task.http.session, MOCHI_CURLINFO_RETRY_AFTER, &retry_after);
    const char *location = NULL;
    http_curl.easy_getinfo(mochi_task.http.session, MOCHI_CURLINFO_REDIRECT_URL, &location);
    mochi_http_reply reply =
        code == MOCHI_CURLE_WRITE_ERROR ? http_failure("the reply is larger than 1 GiB")
        : code                          ? http_failure(*reason ? reason : http_curl.easy_strerror(code))
               : (mochi_http_reply){status, mochi_bytes_from(body.bytes, body.size), mochi_buffer_into_str(&head),
                                    mochi_str_from_text(location ? location : ""), retry_after};
    http_curl.easy_reset(mochi_task.http.session);
    mochi_buffer_free(&body);
    mochi_buffer_free(&head);
    return reply;
}

void mochi_http_send(const void *request, void *reply) {
    const mochi_http_request *what = request;
    if (!http_open_session()) {
        *(mochi_http_reply *)reply =
            http_failure("libcurl is not installed. " MOCHI_OS_HOW_TO_GET("libcurl4", "curl", "libcurl.dll"));
        return;
    }
    mochi_output_flush();
    MOCHI_MAY_BLOCK();
    void *headers = http_header_list(what->headers);
    HTTP_SET(HTTPHEADER, headers);
    http_set_text(MOCHI_CURLOPT_URL, what->url);
    http_set_method(what);
    http_set_policy(what);
    *(mochi_http_reply *)reply = http_perform();
    http_curl.slist_free_all(headers);
}
