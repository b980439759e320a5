#include "app/places.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct place lab_place(void)
{
    const char *chosen = getenv("GMPLS_LAB");
    const char *runtime = getenv("XDG_RUNTIME_DIR");
    struct place place;

    if (chosen && *chosen)
        snprintf(place.path, sizeof place.path, "%s", chosen);
    else
        snprintf(place.path, sizeof place.path, "%s/gmpls-lab-%u",
                 runtime && *runtime ? runtime : "/tmp", geteuid());
    return place;
}

struct place lab_node_place(const char *node, const char *extension)
{
    struct place place = lab_place();
    const size_t used = strlen(place.path);

    snprintf(place.path + used, sizeof place.path - used, "/%s.%s", node, extension);
    return place;
}
