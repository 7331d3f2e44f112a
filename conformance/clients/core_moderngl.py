"""Draws a texture through moderngl, in a core context of GLX or (with the argument `egl`) of EGL, and reads it back."""

import sys

import moderngl

SIZE = (64, 64)
VERTEX = """#version 330
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }"""
FRAGMENT = """#version 330
uniform sampler2D image;
out vec4 color;
void main() { color = texelFetch(image, ivec2(gl_FragCoord.xy), 0); }"""


def main() -> None:
    settings = {"backend": "egl"} if "egl" in sys.argv else {}
    context = moderngl.create_standalone_context(require=330, **settings)
    renderer = context.info["GL_RENDERER"]
    assert renderer.startswith("Tessera"), renderer
    texels = bytes(i * 7 % 251 for i in range(SIZE[0] * SIZE[1] * 3))
    context.texture(SIZE, 3, texels).use()
    target = context.simple_framebuffer(SIZE)
    target.use()
    program = context.program(vertex_shader=VERTEX, fragment_shader=FRAGMENT)
    context.vertex_array(program, []).render(vertices=3)
    assert target.read() == texels
    print(f"moderngl: the texture came back from {renderer}")


if __name__ == "__main__":
    main()
