/* Points, directions and colours. */
#ifndef VECTOR_H
#define VECTOR_H

#include <math.h>

#define PI 3.14159265f
#define TURN (2 * PI)

typedef struct {
    float x, y, z;
} Vector;

static inline Vector vector(float x, float y, float z) { return (Vector){x, y, z}; }
static inline Vector add(Vector a, Vector b) { return vector(a.x + b.x, a.y + b.y, a.z + b.z); }
static inline Vector scale(Vector a, float by) { return vector(a.x * by, a.y * by, a.z * by); }
static inline Vector subtract(Vector a, Vector b) { return add(a, scale(b, -1)); }
static inline Vector mix(Vector a, Vector b, float part) { return add(scale(a, 1 - part), scale(b, part)); }
static inline float dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline Vector normalize(Vector a) { return scale(a, 1 / sqrtf(dot(a, a) + 1e-30f)); }

static inline Vector cross(Vector a, Vector b) {
    return vector(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline float fraction(float value) { return value - floorf(value); }
static inline float saturate(float value) { return value < 0 ? 0 : value > 1 ? 1 : value; }

/* Eases from 0 at `from` to 1 at `to`. */
static inline float ease(float from, float to, float value) {
    float part = saturate((value - from) / (to - from));
    return part * part * (3 - 2 * part);
}

#endif
