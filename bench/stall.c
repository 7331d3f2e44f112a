/* A material of 200 lines: sixteen layers, each a function of its own with a sample, a branch and a highlight. */
#include "parts.h"
#include <stdio.h>

enum { LAYERS = 16 };

#define LAYER                                                                 \
    "vec3 layer%d(vec3 under, vec2 p) {\n"                                    \
    "    vec2 q = p * %d.5 + 0.1 * sin(p.yx * 3.0 + tint.xy);\n"              \
    "    vec3 base = texture2D(image, q).rgb * tint.rgb;\n"                   \
    "    vec3 n = normalize(vec3(base.xy - 0.5, 1.0));\n"                     \
    "    vec3 l = normalize(vec3(cos(%d.0), sin(%d.0), 1.0) - vec3(p, 0));\n" \
    "    float shine = pow(max(reflect(-l, n).z, 0.0), 4.0 + tint.w);\n"      \
    "    if (base.g > 0.5)\n"                                                 \
    "        base = mix(base, base.bgr, smoothstep(0.5, 0.9, base.g));\n"     \
    "    vec3 lit = base * max(dot(n, l), 0.1) + 0.2 * shine;\n"              \
    "    return mix(under, lit, 0.3 * exp(-dot(p, p)));\n"                    \
    "}\n"

void use_long_shader(void) {
    static char source[1 << 14];
    char *end = source;
    end += sprintf(end, "varying vec2 st;\nuniform sampler2D image;\nuniform vec4 tint;\n\n");
    for (int layer = 0; layer < LAYERS; layer++) end += sprintf(end, LAYER, layer, layer % 3, layer, layer);
    end += sprintf(end, "void main() {\n    vec3 color = vec3(0.5);\n");
    for (int layer = 0; layer < LAYERS; layer++) end += sprintf(end, "    color = layer%d(color, st);\n", layer);
    sprintf(end, "    gl_FragColor = vec4(color, 1);\n}\n");

    texture(16, GL_RGB, GL_LINEAR, 1);
    use_program(PASS_THROUGH, source);
    glUniform4f(uniform("tint"), 1, 0.9f, 0.8f, 2);
    glViewport(0, 0, 64, 64);
    rectangle(-1, -1, 2, 2, 0);
}
