#include "texturing.h"

#include <sys/mman.h>
#include <unistd.h>

GLuint use_texture(GLenum target, GLenum filter) {
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(target, name);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glEnable(target);
    return name;
}

void fill_level(GLenum target, int level, GLenum format, int width, int height, const GLubyte *color) {
    GLubyte(*texels)[4] = malloc(sizeof *texels * width * height + 1);
    for (int i = 0; i < width * height; i++) memcpy(texels[i], color, 4);
    if (target == GL_TEXTURE_1D)
        glTexImage1D(target, level, format, width, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    else if (target == GL_TEXTURE_3D)
        glTexImage3D(target, level, format, width, height, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    else if (target == GL_TEXTURE_CUBE_MAP)
        for (int face = 0; face < 6; face++)
            fill_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, level, format, width, height, color);
    else
        glTexImage2D(target, level, format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    free(texels);
}

void load_luminance(int width, int height, const GLubyte *texels) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, width, height, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
}

void use_level_ramp(int width, int height) {
    use_texture(GL_TEXTURE_2D, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    for (int level = 0; (width | height) >> level; level++)
        fill_level(GL_TEXTURE_2D, level, GL_RGB, fmax(width >> level, 1), fmax(height >> level, 1),
                   BYTES(GREY(level * LEVEL_STEP)));
}

void set_wrap(GLenum target, GLenum mode) {
    glTexParameteri(target, GL_TEXTURE_WRAP_S, mode);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, mode);
    glTexParameteri(target, GL_TEXTURE_WRAP_R, mode);
}

void draw_textured(float width, float height, float repeats) {
    static const int corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glTexCoord2f(corners[i][0] * repeats, corners[i][1] * repeats);
        glVertex2f(corners[i][0] * 2 * width / SIZE - 1, corners[i][1] * 2 * height / SIZE - 1);
    }
    glEnd();
}

void draw_at(float s, float t, float r) {
    glTexCoord3f(s, t, r);
    glRectf(-1, -1, 1, 1);
}

GLint level_parameter(GLenum target, int level, GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(target, level, name, &value);
    return value;
}

GLfloat texture_parameter(GLenum target, GLenum name) {
    GLfloat values[4] = {-1};
    glGetTexParameterfv(target, name, values);
    return values[0];
}

const GLubyte *read_texels(GLenum target, int level, GLenum format) {
    static GLubyte texels[SIZE * SIZE * 4];
    memset(texels, 0xcd, sizeof texels);
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(target, level, format, GL_UNSIGNED_BYTE, texels);
    glPopClientAttrib();
    return texels;
}

GLubyte *guarded_memory(size_t size, bool at_start) {
    size_t page = sysconf(_SC_PAGESIZE), usable = (size + page - 1) / page * page;
    GLubyte *all = mmap(NULL, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED || mprotect(all + page, usable, PROT_READ | PROT_WRITE)) abort();
    return at_start ? all + page : all + page + usable - size;
}

void use_coordinate_probe(void) {
    enum { SIDE = 16 };
    static GLubyte texels[SIDE * SIDE * SIDE][3];
    for (int i = 0; i < SIDE * SIDE * SIDE; i++)
        for (int axis = 0; axis < 3; axis++) texels[i][axis] = 16 * (i >> 4 * axis & 15) + 8;
    use_texture(GL_TEXTURE_3D, GL_LINEAR);
    set_wrap(GL_TEXTURE_3D, GL_CLAMP_TO_EDGE);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB, SIDE, SIDE, SIDE, 0, GL_RGB, GL_UNSIGNED_BYTE, texels);
}
