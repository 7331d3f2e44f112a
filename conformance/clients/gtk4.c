/* Has GTK 4's GL renderer draw a texture, and reads it back. */
#include <gtk/gtk.h>

#include "require.h"

int main(void) {
    gtk_init();
    static guchar texels[SIZE * SIZE * 4], read[SIZE * SIZE * 4];
    for (size_t i = 0; i < sizeof texels; i++) texels[i] = i % 4 == 3 ? 255 : i * 7 % 251;
    GBytes *bytes = g_bytes_new_static(texels, sizeof texels);
    GdkTexture *texture = gdk_memory_texture_new(SIZE, SIZE, GDK_MEMORY_DEFAULT, bytes, SIZE * 4);
    GskRenderNode *node = gsk_texture_node_new(texture, &GRAPHENE_RECT_INIT(0, 0, SIZE, SIZE));

    GskRenderer *renderer = gsk_renderer_new_for_surface(gdk_surface_new_toplevel(gdk_display_get_default()));
    GdkTexture *drawn = gsk_renderer_render_texture(renderer, node, NULL);
    /* GTK falls back to Cairo without a word. */
    REQUIRE(GDK_IS_GL_TEXTURE(drawn));
    gdk_texture_download(drawn, read, SIZE * 4);
    REQUIRE(!memcmp(read, texels, sizeof texels));
    puts("GTK 4: the texture came back");
    return 0;
}
