/* Making textures from functions, and choosing how they are looked up. */
#include <stdio.h>
#include <stdlib.h>

#include "common.h"

GLuint new_texture(GLenum target) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

Vector cube_direction(int face, float s, float t) {
    s = 2 * s - 1, t = 2 * t - 1;
    Vector directions[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}};
    return normalize(directions[face]);
}

static void paint_image(GLenum target, Painter painter, int size) {
    int depth = target == GL_TEXTURE_3D ? size : 1, face = target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    Vector *texels = malloc(sizeof(Vector) * size * size * depth);
    if (!texels) perror("cannot make a texture"), exit(1);
    for (int i = 0; i < size * size * depth; i++) {
        Vector point = scale(vector(i % size + 0.5f, i / size % size + 0.5f, i / size / size + 0.5f), 1.0f / size);
        texels[i] = painter(face >= 0 ? cube_direction(face, point.x, point.y) : point);
    }
    if (target == GL_TEXTURE_3D) glTexImage3D(target, 0, GL_RGB8, size, size, size, 0, GL_RGB, GL_FLOAT, texels);
    else glTexImage2D(target, 0, GL_RGB8, size, size, 0, GL_RGB, GL_FLOAT, texels);
    free(texels);
}

GLuint paint_2d(Painter painter, int size) {
    GLuint texture = new_texture(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
    paint_image(GL_TEXTURE_2D, painter, size);
    return texture;
}

GLuint paint_3d(Painter painter, int size) {
    GLuint texture = new_texture(GL_TEXTURE_3D);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_WRAP_T, GL_MIRRORED_REPEAT);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_WRAP_R, GL_MIRRORED_REPEAT);
    paint_image(GL_TEXTURE_3D, painter, size);
    return texture;
}

GLuint paint_cube(Painter painter, int size) {
    GLuint texture = new_texture(GL_TEXTURE_CUBE_MAP);
    for (int face = 0; face < 6; face++) paint_image(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, painter, size);
    return texture;
}

void use_texture(GLenum target, GLuint texture) {
    glDisable(GL_TEXTURE_2D);
    glDisable(GL_TEXTURE_3D);
    glDisable(GL_TEXTURE_CUBE_MAP);
    if (!target) return;
    glBindTexture(target, texture);
    glEnable(target);
}

void generate_coordinates(GLenum mode, float extent) {
    for (int axis = 0; axis < 3; axis++) {
        glDisable(GL_TEXTURE_GEN_S + axis);
        if (!mode || (mode == GL_SPHERE_MAP && axis == 2)) continue;
        glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, mode);
        glEnable(GL_TEXTURE_GEN_S + axis);
        if (mode != GL_OBJECT_LINEAR) continue;
        GLfloat plane[4] = {0, 0, 0, 0.5f};
        plane[axis] = 0.5f / extent;
        glTexGenfv(GL_S + axis, GL_OBJECT_PLANE, plane);
    }
}

void begin_reflection(GLuint cube_map) {
    /* The ray is generated in the camera's axes; the transpose of the camera's rotation turns it back. */
    GLfloat camera[16];
    glGetFloatv(GL_MODELVIEW_MATRIX, camera);
    camera[12] = camera[13] = camera[14] = 0;
    glMatrixMode(GL_TEXTURE);
    glLoadTransposeMatrixf(camera);
    glMatrixMode(GL_MODELVIEW);
    use_texture(GL_TEXTURE_CUBE_MAP, cube_map);
    generate_coordinates(GL_REFLECTION_MAP, 0);
}

void end_reflection(void) {
    glMatrixMode(GL_TEXTURE);
    glLoadIdentity();
    glMatrixMode(GL_MODELVIEW);
    generate_coordinates(0, 0);
    use_texture(0, 0);
}
