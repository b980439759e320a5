/* Networks, which their nodes share. */
#include "app/libgmpls/handles.h"

#include <stdlib.h>

const char *gmpls_version(void)
{
    return GMPLS_VERSION;
}

struct address address_of_public(const struct gmpls_address *address)
{
    return address_from_bytes(address->bytes, address->length);
}

static void ignore(void *context, const char *text)
{
    (void)context;
    (void)text;
}

struct complaints complaints_to(gmpls_complain_fn *complain, void *context)
{
    return (struct complaints){context, complain ? complain : ignore};
}

static struct gmpls_network *hold(struct network *network, const struct complaints *complaints)
{
    if (!network)
        return NULL;
    struct gmpls_network *handle = malloc(sizeof *handle);

    if (!handle) {
        network_free(network);
        complaints->complain(complaints->context, "out of memory while reading the network");
        return NULL;
    }
    *handle = (struct gmpls_network){network, .holders = 1};
    return handle;
}

struct gmpls_network *gmpls_network_load(const char *const *paths, size_t count,
                                         gmpls_complain_fn *complain, void *context)
{
    const struct complaints complaints = complaints_to(complain, context);

    return hold(network_load(paths, count, &complaints), &complaints);
}

struct gmpls_network *gmpls_network_parse(const char *name, const char *text,
                                          gmpls_complain_fn *complain, void *context)
{
    const struct complaints complaints = complaints_to(complain, context);

    return hold(network_parse(name, text, &complaints), &complaints);
}

void gmpls_network_free(struct gmpls_network *network)
{
    if (!network || --network->holders > 0)
        return;
    network_free(network->network);
    free(network);
}

const char *gmpls_network_node_at(const struct gmpls_network *network,
                                  const struct gmpls_address *address)
{
    const struct address wanted = address_of_public(address);
    const struct topology_node *node = topology_node_at(network->network->topology, &wanted);

    return node ? node->name : NULL;
}
