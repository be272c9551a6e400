#include "cli/check/junit.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/system/signals.h"
#include "cli/system/xalloc.h"
#include "cli/terminal/escape.h"

/* Text that is printed to memory, to be escaped afterwards. */
typedef struct MemoryStream {
    FILE *stream;
    char *text;
    size_t size;
} MemoryStream;

static FILE *buffer_open(MemoryStream *buffer) {
    return buffer->stream = require_memory(open_memstream(&buffer->text, &buffer->size));
}

/* The text is printable already, and so holds nothing that XML forbids. */
static void buffer_close_into(MemoryStream *buffer, FILE *xml) {
    static const char *const ENTITIES[] = {
        ['"'] = "&quot;", ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;"};
    char *text = require_memory(fclose(buffer->stream) == 0 ? buffer->text : NULL);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < sizeof ENTITIES / sizeof *ENTITIES && ENTITIES[*at]) {
            fputs(ENTITIES[*at], xml);
        } else {
            fputc(*at, xml);
        }
    }
    free(text);
}

static void put_attribute(FILE *xml, const char *name, const char *value) {
    MemoryStream buffer;
    fprintf(xml, " %s=\"", name);
    escape_printable(buffer_open(&buffer), value);
    buffer_close_into(&buffer, xml);
    fputc('"', xml);
}

static const char *first_fault(const CheckCase *item) {
    const scorec_diagnostic *found;
    for (size_t i = 0; (found = scorec_log_diagnostic(item->log, i)); i++) {
        if (found->severity == SCOREC_SEVERITY_ERROR ||
            found->severity == SCOREC_SEVERITY_DIFFERENCE) {
            return found->message;
        }
    }
    return item->problem ? item->problem : "a warning, under --strict";
}

static void put_case(FILE *xml, const CheckCase *item) {
    bool has_failed = item->status != STATUS_SUCCESS;
    fputs("    <testcase classname=\"scorec\"", xml);
    put_attribute(xml, "name", item->path);
    put_attribute(xml, "file", item->path);
    fprintf(xml, " time=\"%.3f\"", item->seconds);
    if (!has_failed && !scorec_log_diagnostic(item->log, 0)) {
        fputs("/>\n", xml);
        return;
    }
    const char *element = has_failed ? "failure" : "system-out";
    fprintf(xml, ">\n      <%s", element);
    if (has_failed) {
        put_attribute(xml, "message", first_fault(item));
    }
    fputc('>', xml);
    MemoryStream buffer;
    check_case_print(buffer_open(&buffer), item);
    buffer_close_into(&buffer, xml);
    fprintf(xml, "</%s>\n    </testcase>\n", element);
}

/* Returns 0 or an errno value. */
static int save(const CheckCases *cases, const char *path, const char *mode) {
    FILE *xml = fopen(path, mode);
    if (!xml) {
        return errno;
    }
    CheckTotals totals = check_cases_total(cases);
    fprintf(xml,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"scorec check\" tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n",
            totals.passed + totals.failed, totals.failed);
    for (size_t i = 0; i < cases->count; i++) {
        if (!cases->items[i].is_skipped) {
            put_case(xml, &cases->items[i]);
        }
    }
    fputs("  </testsuite>\n</testsuites>\n", xml);
    int error = fflush(xml) != 0 ? errno : ferror(xml) ? EIO : 0;
    return fclose(xml) != 0 && !error ? errno : error;
}

static int save_whole(const CheckCases *cases, const char *path) {
    char *temp_path = string_format("%s.%ld.tmp", path, (long)getpid());
    sigset_t held;
    signals_hold(&held);
    int error = save(cases, temp_path, "wx");
    if (!error && rename(temp_path, path) != 0) {
        error = errno;
    }
    if (error && error != EEXIST) {
        remove(temp_path);
    }
    free(temp_path);
    signals_release(&held);
    return error;
}

ExitStatus junit_write(const CheckCases *cases, const char *path) {
    report_configure(false, COLOR_NEVER);
    fflush(stdout);
    struct stat facts;
    bool is_written_through = lstat(path, &facts) == 0 && !S_ISREG(facts.st_mode);
    int error = is_written_through ? save(cases, path, "w") : save_whole(cases, path);
    return error ? report_file_error(path, "write", error) : STATUS_SUCCESS;
}
