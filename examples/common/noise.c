/* Value noise. */
#include <stdint.h>

#include "common.h"

float random_at(int x, int y, int z) {
    uint32_t bits = (uint32_t)x * 0x9e3779b1u + (uint32_t)y * 0x85ebca77u + (uint32_t)z * 0xc2b2ae3du;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6du;
    bits = (bits ^ bits >> 13) * 0x297a2d39u;
    return (bits >> 8) / 16777216.0f;
}

static float smooth_noise(Vector point) {
    int x = floorf(point.x), y = floorf(point.y), z = floorf(point.z);
    Vector far = vector(ease(0, 1, point.x - x), ease(0, 1, point.y - y), ease(0, 1, point.z - z));
    float sum = 0;
    for (int corner = 0; corner < 8; corner++) {
        int i = corner & 1, j = corner >> 1 & 1, k = corner >> 2;
        float weight = (i ? far.x : 1 - far.x) * (j ? far.y : 1 - far.y) * (k ? far.z : 1 - far.z);
        sum += weight * random_at(x + i, y + j, z + k);
    }
    return sum;
}

float fractal_noise(Vector point, int octaves) {
    float sum = 0, total = 0;
    for (float weight = 1; octaves--; weight /= 2) {
        sum += weight * smooth_noise(point);
        total += weight;
        /* Each octave is turned, so that their grids do not line up. */
        point = vector(1.6f * point.y + 1.2f * point.z, 2 * point.x + 7.3f, 1.6f * point.z - 1.2f * point.y);
    }
    return sum / total;
}
