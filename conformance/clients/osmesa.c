/* OSMesa, which draws into the program's memory. */
#include <GL/osmesa.h>

#include "round_trip.h"

int main(void) {
    static GLubyte memory[SIZE][SIZE][4];
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    REQUIRE(context && OSMesaMakeCurrent(context, memory, GL_UNSIGNED_BYTE, SIZE, SIZE));
    round_trip("OSMesa");
    OSMesaDestroyContext(context);
    return 0;
}
