/* Usage: ctests [WORD]. Runs every case, or those with WORD in their name. With NO_FORK set in the
 * environment they run in this process, which suits a debugger. */
#include "harness.h"
#include <stdarg.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct Case {
    const char *file, *name;
    void (*body)(void);
    int flags;
    struct Case *next;
} Case;

enum { SECONDS_FOR_A_CASE = 120, FAILURES_SHOWN = 8 };
static Case *cases, **end_of_cases = &cases;
static _Atomic int failures;

void register_case(const char *file, const char *name, void (*body)(void), int flags) {
    Case *added = malloc(sizeof *added);
    *added = (Case){file, name, body, flags, NULL};
    *end_of_cases = added;
    end_of_cases = &added->next;
}

void fail_at(Place place, const char *format, ...) {
    if (failures++ >= FAILURES_SHOWN) return;
    va_list arguments;
    va_start(arguments, format);
    printf("  %s:%d: ", place.file, place.line);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

static TestContext *first;

TestContext *first_context(void) { return first; }

static bool passes_here(const Case *test) {
    failures = 0;
    pixel_tolerance = 1;
    bool has_context = !(test->flags & NO_CONTEXT);
    if (has_context) make_current(first = new_context(test->flags, NULL));
    test->body();
    GLenum error = has_context ? glGetError() : GL_NO_ERROR;
    if (error) fail_at((Place){test->file, 0}, "GL error 0x%04x was left unread", error);
    return !failures;
}

static bool passes_in_a_child(const Case *test) {
    pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS_FOR_A_CASE);
        exit(!passes_here(test));
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) < 0) return false;
    if (WIFSIGNALED(status)) printf("  %s\n", strsignal(WTERMSIG(status)));
    return status == 0;
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    int passed = 0, failed = 0;
    for (const Case *test = cases; test; test = test->next) {
        if (argc > 1 && !strstr(test->name, argv[1])) continue;
        if (getenv("NO_FORK") ? passes_here(test) : passes_in_a_child(test)) {
            passed++;
        } else {
            failed++;
            printf("FAILED %s: %s\n", test->file, test->name);
        }
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed || !passed;
}
