/* What is behind the opaque types of gmpls/gmpls.h. */
#pragma once

#include "app/config/network.h"

#include <gmpls/gmpls.h>

struct gmpls_network {
    struct network *network;
    size_t holders; /* its loader, and each of its nodes */
};

/* What a callback that calls the node finds it in the middle of. */
enum activity { ACTIVITY_NONE, ACTIVITY_NOTICE, ACTIVITY_WORK };

struct gmpls_node {
    struct gmpls_network *network;
    struct gmpls_host host;
    struct node *node;
    struct observer observer;
    enum activity activity;
    uint64_t last_sequence_number; /* that has been reserved for INTEGRITY */
};

/* No address unless the length is 4 or 16. */
struct address address_of_public(const struct gmpls_address *address);
/* `complain` may be NULL. */
struct complaints complaints_to(gmpls_complain_fn *complain, void *context);

/* Copies the embedder's host, of whichever version it is. False after complaining. */
bool handle_take_host(struct gmpls_node *handle, const struct gmpls_host *host);
/* That host as the engine wants it. */
struct host handle_host(struct gmpls_node *handle);
struct transport handle_transport(struct gmpls_node *handle);
void handle_observe(struct gmpls_node *handle);
/* Complains to the host. Returns false. */
bool handle_refuse(const struct gmpls_node *handle, const char *format, ...) PRINTF_LIKE(2, 3);

/* NULL after complaining. */
struct tunnel *handle_tunnel(const struct gmpls_node *handle, const char *name);
