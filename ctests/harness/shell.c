#include "shell.h"
#ifndef SYSTEM_GL
#include <sys/wait.h>
#include <unistd.h>

static char folder[] = "/tmp/tessera-test-XXXXXX";

static void remove_folder(void) {
    if (system("rm -r \"$SCRATCH\"")) puts("  a folder was left behind");
}

void expect_run(Place place, const char *command, int expected, const char *words) {
    if (!getenv("SCRATCH")) {
        if (!mkdtemp(folder) || chdir(folder)) abort();
        setenv("SCRATCH", folder, 1);
        setenv("T", TESSERA, 1);
        setenv("CLIENTS", CLIENTS, 1);
        setenv("DRAW", CLIENTS "/draw", 1);
        setenv("SCENE", CLIENTS "/scene", 1);
        unsetenv("LD_PRELOAD");
        unsetenv("LD_LIBRARY_PATH");
        atexit(remove_folder);
    }
    char line[4096], output[8192] = "";
    snprintf(line, sizeof line, "exec 2>&1; %s", command);
    FILE *pipe = popen(line, "r");
    output[fread(output, 1, sizeof output - 1, pipe)] = 0;
    int ending = pclose(pipe), status = WIFSIGNALED(ending) ? -WTERMSIG(ending) : WEXITSTATUS(ending);
    if (status != expected || !strstr(output, words)) fail_at(place, "`%s` gave %d and: %s", command, status, output);
}
#endif
