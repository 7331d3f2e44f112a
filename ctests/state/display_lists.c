/* Display lists (section 5.4). */
#include "scene.h"

#define LIST(name) for (int open = (glNewList(name, GL_COMPILE), 1); open; open = (glEndList(), 0))

TEST(compiling_changes_no_state_and_raises_no_error) {
    LIST(1) {
        glColor3f(1, 0, 0);
        glLineWidth(3);
        glBegin(GL_RED);
    }
    EXPECT_ERROR(GL_NO_ERROR);
    EXPECT_STATE(GL_CURRENT_COLOR, 1, 1, 1, 1);
    glCallList(1);
    EXPECT_ERROR(GL_INVALID_ENUM);
    EXPECT_STATE(GL_CURRENT_COLOR, 1, 0, 0, 1);
    EXPECT_STATE(GL_LINE_WIDTH, 3);
}

TEST(vertices_before_the_first_colour_take_the_callers) {
    use_pixel_coordinates();
    LIST(1) {
        square(0, 0);
        glColor3f(0, 1, 0);
        square(8, 0);
        glColor3f(0, 0, 1);
        square(16, 0);
    }
    LIST(2) {
        glBegin(GL_QUADS);
        square_vertices(0, 8);
        glColor3f(0, 1, 0);
        square_vertices(8, 8);
        glEnd();
    }
    glColor3f(1, 0, 0);
    glCallList(1);
    glCallList(2);
    EXPECT_SQUARE(0, 0, RED);
    EXPECT_RECT(8, 0, 8, 16, GREEN);
    EXPECT_SQUARE(16, 0, BLUE);
    EXPECT_SQUARE(0, 8, BLUE);
}

TEST(a_called_list_or_a_pop_may_change_the_colour_of_what_follows) {
    use_pixel_coordinates();
    LIST(1) {
        glColor3f(1, 0, 0);
        glCallList(2);
        square(0, 0);
        glColor3f(1, 0, 0);
        glPopAttrib();
        square(8, 0);
        glColor3f(1, 0, 0);
        square(16, 0);
    }
    LIST(2) glColor3f(0, 1, 0);
    glPushAttrib(GL_CURRENT_BIT);
    glCallList(1);
    EXPECT_SQUARE(0, 0, GREEN);
    EXPECT_SQUARE(8, 0, WHITE);
    EXPECT_SQUARE(16, 0, RED);
}

TEST(a_primitive_can_span_several_lists) {
    use_pixel_coordinates();
    LIST(1) glBegin(GL_QUADS);
    LIST(2) square_vertices(0, 0);
    LIST(3) glEnd();
    glCallLists(3, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2, 3});
    EXPECT_SQUARE(0, 0, WHITE);
}

TEST(a_begin_inside_a_primitive_fails_when_the_list_is_called) {
    use_pixel_coordinates();
    LIST(1) {
        glBegin(GL_QUADS);
        square(0, 0);
    }
    LIST(2) glDrawArrays(GL_POINTS, 0, 0);
    glCallList(1);
    EXPECT_ERROR(GL_INVALID_OPERATION);
    EXPECT_SQUARE(0, 0, WHITE);
    glBegin(GL_POINTS);
    glCallList(2);
    glEnd();
    EXPECT_ERROR(GL_INVALID_OPERATION);
}

static void shaded_grid(void) {
    for (int y = 0; y < SIZE; y += 4) {
        glBegin(GL_QUAD_STRIP);
        for (int i = 0; i < 34; i++) {
            int column = i / 2 * 4, row = y + i % 2 * 4;
            glColor3ub((GLubyte)(column * 37), (GLubyte)(row * 91), (GLubyte)(column * row));
            glVertex2i(column, row);
        }
        glEnd();
    }
}

TEST(a_list_draws_the_same_pixels_as_its_commands) {
    static GLubyte direct[SIZE * SIZE * 4], listed[SIZE * SIZE * 4];
    use_pixel_coordinates();
    for (GLenum model = GL_FLAT; model <= GL_SMOOTH; model++) {
        glShadeModel(model);
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        shaded_grid();
        glEndList();
        glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, direct);
        EXPECT_EQ(direct[3], 255);
        glClear(GL_COLOR_BUFFER_BIT);
        glCallList(1);
        glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, listed);
        EXPECT_BYTES(listed, direct, sizeof direct);
    }
}

TEST(a_list_copies_the_arrays_that_it_draws) {
    short corners[] = {0, 0, 8, 0, 8, 8, 0, 8};
    use_pixel_coordinates();
    glVertexPointer(2, GL_SHORT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    LIST(1) glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, (GLubyte[]){3, 2, 1, 0});
    memset(corners, 0, sizeof corners);
    glCallList(1);
    EXPECT_SQUARE(0, 0, WHITE);
}

TEST(a_list_that_draws_from_arrays_leaves_the_current_values_alone) {
    const short corners[] = {0, 0, 8, 0, 8, 8, 0, 8};
    const float normals[] = {1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0}, greens[] = {0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0};
    use_pixel_coordinates();
    glVertexPointer(2, GL_SHORT, 0, corners);
    glNormalPointer(GL_FLOAT, 0, normals);
    glColorPointer(3, GL_FLOAT, 0, greens);
    glTexCoordPointer(2, GL_SHORT, 0, corners);
    const GLenum arrays[] = {GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_COLOR_ARRAY, GL_TEXTURE_COORD_ARRAY};
    for (int i = 0; i < 4; i++) glEnableClientState(arrays[i]);
    LIST(1) {
        glColor3f(1, 0, 0);
        glDrawArrays(GL_QUADS, 0, 4);
        square(8, 0);
    }
    glCallList(1);
    EXPECT_SQUARE(0, 0, GREEN);
    EXPECT_SQUARE(8, 0, RED);
    EXPECT_STATE(GL_CURRENT_NORMAL, 0, 0, 1);
    EXPECT_STATE(GL_CURRENT_COLOR, 1, 0, 0, 1);
    EXPECT_STATE(GL_CURRENT_TEXTURE_COORDS, 0, 0, 0, 1);
}

TEST(executing_while_compiling_records_a_call_and_not_its_contents) {
    LIST(1) glTranslatef(1, 0, 0);
    glNewList(2, GL_COMPILE_AND_EXECUTE);
    glCallList(1);
    EXPECT_STATE(GL_LIST_INDEX, 2);
    glEndList();
    LIST(1) glTranslatef(0, 1, 0);
    glCallList(2);
    EXPECT_STATE(GL_MODELVIEW_MATRIX, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 1, 0, 1);
}

TEST(recursion_stops_at_the_nesting_limit) {
    GLint limit;
    glGetIntegerv(GL_MAX_LIST_NESTING, &limit);
    LIST(1) {
        glTranslatef(1, 0, 0);
        glCallList(1);
    }
    glCallList(1);
    EXPECT_STATE(GL_MODELVIEW_MATRIX, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, limit, 0, 0, 1);
}

TEST(a_list_that_calls_itself_many_times_still_ends) {
    LIST(1) glCallLists(4, GL_UNSIGNED_BYTE, (GLubyte[]){1, 1, 1, 1});
    LIST(2) glLineWidth(5);
    LIST(3) glCallLists(2, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2});
    glCallList(3);
    EXPECT_STATE(GL_LINE_WIDTH, 5);
}

TEST(offsets_add_to_the_list_base) {
    LIST(0x10203 + 10) glLineWidth(2);
    LIST(9) glPointSize(4);
    glListBase(10);
    glCallLists(1, GL_3_BYTES, (GLubyte[]){1, 2, 3});
    glCallLists(1, GL_SHORT, (GLshort[]){-1});
    EXPECT_STATE(GL_LINE_WIDTH, 2);
    EXPECT_STATE(GL_POINT_SIZE, 4);
}

TEST(a_vast_range_of_names_can_be_made_and_cut) {
    GLuint first = glGenLists(0x7fffffff);
    glDeleteLists(first + 10, 1000000000);
    EXPECT(glIsList(first + 9) && !glIsList(first + 10) && glIsList(first + 1000000010));
    LIST(0xffffffff) glLineWidth(2);
    EXPECT(glGenLists(0x7fffffff) != 0);
    EXPECT_EQ(glGenLists(1000), first + 10);
    EXPECT_EQ(glGenLists(0x7fffffff), 0);
}

TEST(lists_are_shared_with_their_priorities) {
    float priority;
    LIST(1) glLineWidth(2);
    glListParameterfSGIX(1, GL_LIST_PRIORITY_SGIX, 7);
    make_current(new_context(0, first_context()));
    glCallList(1);
    EXPECT_STATE(GL_LINE_WIDTH, 2);
    glGetListParameterfvSGIX(1, GL_LIST_PRIORITY_SGIX, &priority);
    EXPECT_EQ(priority, 1);
}

static unsigned next_random(unsigned *seed, unsigned limit) {
    *seed = *seed * 1664525 + 1013904223;
    return (*seed >> 16) % limit;
}

/* Few distinct numbers, so that values repeat and vertices weld. */
static void random_vertex_commands(unsigned seed, bool with_errors) {
    bool inside = false;
    for (int i = 0; i < 400; i++) {
        float v[4];
        for (int c = 0; c < 4; c++) v[c] = 0.25f + 0.5f * (float)next_random(&seed, 2);
        switch (next_random(&seed, 20)) {
        case 0:
        case 1: (inside = !inside) ? glBegin(next_random(&seed, 3) * 3) : glEnd(); break;
        case 2: glColor3fv(v); break;
        case 3: glColor4fv(v); break;
        case 4: glNormal3fv(v); break;
        case 5: next_random(&seed, 2) ? glTexCoord1fv(v) : glTexCoord4fv(v); break;
        case 6: glMaterialfv(GL_FRONT, next_random(&seed, 2) ? GL_EMISSION : GL_AMBIENT_AND_DIFFUSE, v); break;
        case 7:
            if (!next_random(&seed, 8)) inside ? glCallList(2) : glPassThrough(v[0]);
            break;
        case 8:
            if (with_errors && !next_random(&seed, 3)) glRectf(0, 0, v[0], v[1]);
            break;
        case 9:
            if (with_errors && !next_random(&seed, 9)) glDrawArrays(GL_TRIANGLES, 0, 3);
            break;
        default:
            if (inside) glVertex2fv(v);
        }
    }
    if (inside) glEnd();
}

static void expect_lists_to_be_their_commands(bool inside_a_primitive) {
    static float found[2][1 << 15];
    glVertexPointer(2, GL_FLOAT, 0, (float[]){0, 0, 1, 0, 0, 1});
    glEnableClientState(GL_VERTEX_ARRAY);
    LIST(2) glColor3f(0, 0, 1);
    glEnable(GL_LIGHT0);
    for (unsigned seed = 0; seed < 300; seed++) {
        GLint counts[2];
        GLenum errors[2];
        (seed % 2 ? glEnable : glDisable)(GL_LIGHTING);
        (seed % 3 ? glDisable : glEnable)(GL_COLOR_MATERIAL);
        LIST(1) random_vertex_commands(seed, inside_a_primitive);
        for (int listed = 0; listed < 2; listed++) {
            glPushAttrib(GL_ALL_ATTRIB_BITS);
            glFeedbackBuffer(COUNT(found[0]), GL_3D_COLOR_TEXTURE, found[listed]);
            glRenderMode(GL_FEEDBACK);
            if (inside_a_primitive) glBegin(seed % 10), glVertex2f(0, 0);
            listed ? glCallList(1) : random_vertex_commands(seed, inside_a_primitive);
            errors[listed] = glGetError();
            glRasterPos2i(0, 0); /* Shows the values that were left current. */
            glBitmap(0, 0, 0, 0, 0, 0, NULL);
            counts[listed] = glRenderMode(GL_RENDER);
            glPopAttrib();
        }
        bool same = counts[0] > 0 && counts[0] == counts[1] && errors[0] == errors[1];
        for (int i = 0; same && i < counts[0]; i++) same = fabsf(found[0][i] - found[1][i]) < 1e-5f;
        if (!same) FAIL("seed %u", seed);
    }
}

TEST(random_vertex_commands_feed_back_the_same_from_a_list) { expect_lists_to_be_their_commands(false); }
TEST(a_list_called_inside_a_primitive_is_still_its_commands) { expect_lists_to_be_their_commands(true); }
