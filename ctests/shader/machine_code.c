/* Shaders as machine code: the pages that hold it, and doing without. */
#include "program.h"
#include "shell.h"
#ifndef SYSTEM_GL
#include <sys/wait.h>
#include <tessera.h>
#include <unistd.h>

#define WAVE "void main() { gl_FragColor = vec4(0, sin(gl_Color.g * 1.5708), 0, 1); }"

/* The bytes that can be executed and come from no file. None of them may be writable. */
static size_t generated_bytes(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    size_t total = 0, start, end;
    char line[4096], access[5], name[2];
    while (fgets(line, sizeof line, maps)) {
        bool has_name = sscanf(line, "%zx-%zx %4s %*s %*s %*s %1s", &start, &end, access, name) == 4;
        EXPECT(access[1] != 'w' || access[2] != 'x');
        if (access[2] == 'x' && !has_name) total += end - start;
    }
    fclose(maps);
    return total;
}

TEST(code_is_never_writable_and_goes_with_its_program) {
    size_t before = generated_bytes();
    GLuint program = use_program(NULL, WAVE);
    EXPECT_EQ(generated_bytes() > before, !tessera_reason_to_interpret());
    square(0, 0);
    glUseProgram(0);
    glDeleteProgram(program);
    square(8, 0);
    EXPECT_SQUARE(0, 0, GREEN);
    EXPECT_EQ(generated_bytes(), before);
}

TEST(code_runs_on_both_sides_of_a_fork) {
    use_program(NULL, WAVE);
    pid_t child = fork();
    GLubyte pixel[4];
    square(0, 0);
    glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    if (!child) _exit(pixel[1] - pixel[0]);
    int status;
    waitpid(child, &status, 0);
    EXPECT(WIFEXITED(status) && WEXITSTATUS(status) == 255);
    EXPECT_SQUARE(0, 0, GREEN);
}

TEST_WITH(shaders_are_interpreted_on_request_and_draw_the_same, NO_CONTEXT) {
    EXPECT_RUN("export TESSERA_JIT=0 TESSERA_GL_VERSION=2.1; $T run --headless " CLIENTS "/pictures | "
               "diff " ROOT "/ctests/release/pictures.txt - && $T info", 0, "interpreted (TESSERA_JIT=0)");
}

TEST_WITH(shaders_are_interpreted_where_executable_memory_is_refused, NO_CONTEXT) {
    EXPECT_RUN("cc -shared -fPIC -o refuse.so " MOCKS "/no_executable_memory.c && export TESSERA_GL_VERSION=2.1 && "
               "$T run --headless sh -c 'LD_PRELOAD=./refuse.so " CLIENTS "/pictures' | "
               "diff " ROOT "/ctests/release/pictures.txt - && LD_PRELOAD=./refuse.so $T info",
               0, tessera_reason_to_interpret() ? "interpreted" : "interpreted (executable memory is refused)");
}
#endif
