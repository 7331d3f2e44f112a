/* Procedural stone, wood, mosaic and sky. */
#include "common.h"

Vector marble(Vector point) {
    float swirl = fractal_noise(scale(point, 4), 4);
    float from_vein = fabsf(sinf(5 * (point.x + point.y + 0.6f * point.z) + 11 * swirl));
    Vector stone = mix(vector(0.80f, 0.76f, 0.72f), vector(0.98f, 0.96f, 0.92f), ease(0, 0.9f, from_vein));
    return mix(vector(0.60f, 0.56f, 0.56f), stone, ease(-0.12f, 0.22f, from_vein));
}

Vector wood(Vector point) {
    float radius = hypotf(point.x - 0.35f + 0.2f * point.z, point.y - 0.3f);
    float ring = fraction(13 * radius + 1.3f * fractal_noise(vector(5 * point.x, 5 * point.y, 2 * point.z), 2));
    float grain = fractal_noise(vector(60 * point.x, 60 * point.y, 4 * point.z), 1);
    float late = ease(0.2f, 0.8f, ring) * ease(1, 0.8f, ring);
    return scale(mix(vector(0.88f, 0.62f, 0.34f), vector(0.48f, 0.24f, 0.10f), late), 0.86f + 0.22f * grain);
}

static const Vector IVORY = {0.93f, 0.87f, 0.74f}, NAVY = {0.07f, 0.14f, 0.32f}, TEAL = {0.08f, 0.50f, 0.56f},
                    OCHRE = {0.93f, 0.64f, 0.18f}, BRICK = {0.70f, 0.20f, 0.12f};

/* The design, at a radius from 0 to 1 and an angle in turns. */
static Vector mosaic_design(float radius, float angle) {
    if (radius < 0.30f) {
        float ray = fabsf(2 * fraction(16 * angle) - 1), reach = (radius - 0.11f) / 0.19f;
        return ray > reach ? (ray > reach + 0.45f ? BRICK : OCHRE) : NAVY;
    }
    if (radius < 0.32f) return IVORY;
    if (radius < 0.34f) return BRICK;
    if (radius < 0.50f) {
        float across = (radius - 0.42f) / 0.08f, wave = 0.62f * sinf(12 * TURN * angle);
        float first = fabsf(across - wave), second = fabsf(across + wave);
        int first_is_over = cosf(12 * TURN * angle) > 0;
        if (first < 0.33f && (first_is_over || second >= 0.33f)) return TEAL;
        return second < 0.33f ? NAVY : IVORY;
    }
    if (radius < 0.52f) return BRICK;
    if (radius < 0.55f) return OCHRE;
    if (radius < 0.57f) return NAVY;
    if (radius < 0.82f) {
        float spiral = 12 * (radius - 0.57f);
        int left = fraction(24 * angle + spiral) < 0.5f, right = fraction(24 * angle - spiral) < 0.5f;
        return left != right ? IVORY : left ? TEAL : NAVY;
    }
    return radius < 0.85f ? BRICK : IVORY;
}

/* Rings of small square stones, each of one colour, with mortar between. */
Vector mosaic(Vector point) {
    enum { RINGS = 128 };
    float x = 2 * point.x - 1, y = 2 * point.y - 1, outward = RINGS * hypotf(x, y);
    int ring = outward, stones = TURN * (ring + 0.5f);
    float along = stones * fraction(atan2f(y, x) / TURN);
    int stone = along;
    Vector color = mosaic_design((ring + 0.5f) / RINGS, (stone + 0.5f) / stones);
    color = scale(color, 0.80f + 0.26f * random_at(ring, stone, 0));
    float from_middle = fmaxf(fabsf(outward - ring - 0.5f), fabsf(along - stone - 0.5f));
    return mix(color, vector(0.20f, 0.17f, 0.15f), 0.85f * ease(0.36f, 0.50f, from_middle));
}

Vector sun_direction(void) { return normalize(vector(-0.90f, 0.40f, 0.06f)); }

static Vector clear_sky(Vector direction) {
    float height = fabsf(direction.y), sunward = 0.5f + 0.5f * dot(direction, sun_direction());
    Vector horizon = mix(vector(0.93f, 0.60f, 0.52f), vector(1.10f, 0.80f, 0.42f), ease(0.25f, 0.75f, sunward));
    Vector color = mix(vector(0.33f, 0.48f, 0.72f), vector(0.10f, 0.20f, 0.46f), ease(0.15f, 0.8f, height));
    color = mix(color, horizon, expf(-height * (9 - 6 * sunward)));
    return add(color, scale(vector(1, 0.75f, 0.4f), 0.5f * powf(sunward, 14) + 2 * powf(sunward, 300)));
}

/* Clouds above, and a sea below. */
Vector sunset(Vector direction) {
    Vector sky = clear_sky(direction);
    if (direction.y < 0) {
        float distance = 1 / (0.02f - direction.y);
        float swell = fractal_noise(vector(2 * direction.x * distance, 0, 4 * direction.z * distance), 2);
        float shine = expf(9 * direction.y) * (0.25f + 0.5f * swell);
        return mix(sky, mix(vector(0.04f, 0.19f, 0.32f), sky, shine), ease(0, -0.008f, direction.y));
    }
    Vector overhead = scale(vector(direction.x, 0, 1.5f * direction.z), 1.3f / (direction.y + 0.12f));
    float density = fractal_noise(add(overhead, vector(3, 0.4f, 1)), 5);
    Vector cloud = mix(vector(1.05f, 0.80f, 0.62f), vector(0.50f, 0.40f, 0.52f), ease(0.54f, 0.76f, density));
    return mix(sky, cloud, 0.9f * ease(0.48f, 0.62f, density) * ease(0.01f, 0.12f, direction.y));
}
