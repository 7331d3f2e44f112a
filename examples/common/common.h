/* What the examples share. It uses only OpenGL 1.5, framebuffer objects, GLU and GLUT. */
#ifndef COMMON_H
#define COMMON_H

#define GL_GLEXT_PROTOTYPES
#include <GL/glut.h>

#include "vector.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof(array)[0]))

/* window.c */

/* Calls `prepare` once, then `draw` until Escape is pressed. Time counts frames, so every run draws the same ones. */
int run_example(int argc, char **argv, int width, int height, void (*prepare)(void), void (*draw)(float seconds));
/* Clears column `index` of `count` and confines drawing to it. Returns its width over its height. */
float begin_panel(int index, int count);
void draw_caption(const char *text);
void set_camera(float degrees, float aspect, Vector eye, Vector target);

/* noise.c: each gives a value from 0 to 1 */

float random_at(int x, int y, int z);
float fractal_noise(Vector point, int octaves);

/* textures.c */

/* A painter gives the colour at a point: s, t and r run from 0 to 1, and a cube map's point is a unit vector. */
typedef Vector (*Painter)(Vector point);

/* Each leaves its texture bound. */
GLuint new_texture(GLenum target);
GLuint paint_2d(Painter painter, int size);
GLuint paint_3d(Painter painter, int size);
GLuint paint_cube(Painter painter, int size);
Vector cube_direction(int face, float s, float t);
/* Makes `target` the only one that is enabled on the active unit; 0 enables none. */
void use_texture(GLenum target, GLuint texture);
/* Generates s, t and r in this mode; 0 stops that. The object planes map -extent..extent to 0..1. */
void generate_coordinates(GLenum mode, float extent);
/* Looks a cube map up by the reflected ray, in the world's axes. The modelview matrix must hold only the camera. */
void begin_reflection(GLuint cube_map);
void end_reflection(void);

/* materials.c: painters */

Vector marble(Vector point);
Vector wood(Vector point);
Vector mosaic(Vector point);
Vector sunset(Vector direction);
Vector sun_direction(void);

/* shapes.c: each gives a display list */

typedef Vector (*Surface)(float u, float v);

GLuint surface_list(Surface surface, int columns, int rows);
GLuint sphere_list(void);
GLuint knot_list(void);

/* shadow.c */

/* Draws the casters' depth, as a distant light sees it, into a texture on unit 1. They must lie within `radius`. */
void cast_shadows(Vector to_light, float radius, int size, void (*draw_casters)(void));
/* Until `end_shadows`, unit 1 blackens what the light misses. The modelview matrix must hold only the camera. */
void begin_shadows(void);
void end_shadows(void);

#endif
