#include "tests/te/topology/drawing.h"

#include <stdio.h>

static struct topology *current;
static char faults[4096];

void end_drawing(void)
{
    topology_free(current);
    current = NULL;
}

struct topology *draw(const char *links)
{
    end_drawing();
    current = sketch(links);
    return current;
}

struct address ip(const char *text)
{
    struct address address;

    cr_assert(address_parse(text, &address));
    return address;
}

static void note(void *context, const struct topology_fault *fault)
{
    cr_assert(!fault->node != !fault->link);
    fprintf(context, "%s: %s\n", fault->node ? fault->node->name : fault->link->name,
            fault->why.text);
}

const char *faults_of(struct topology *topology)
{
    FILE *stream = fmemopen(faults, sizeof faults, "w");

    cr_assert_not_null(stream);
    faults[0] = '\0';

    const bool sound = topology_finish(topology, note, stream);
    fclose(stream);
    cr_assert_eq(sound, faults[0] == '\0');
    return faults;
}
