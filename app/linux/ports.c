#include "app/linux/ports.h"

#include <bsd/stdlib.h>
#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <sys/un.h>
#include <unistd.h>

/* Below Linux's ephemeral range, so that no client socket takes one meanwhile. */
enum { FIRST_PORT = 20000, PORT_COUNT = 12000, ATTEMPTS = 1000 };

/* The claim is an abstract socket named after the port, which is left open. */
static bool try_claim(const struct endpoint *endpoint)
{
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    const int claim = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    if (claim < 0)
        return false;
    snprintf(name.sun_path + 1, sizeof name.sun_path - 1, "gmpls-lab-port-%u", endpoint->port);
    if (bind(claim, (const struct sockaddr *)&name, sizeof name) == 0 && host_can_bind(endpoint))
        return true;
    close(claim);
    return false;
}

bool claim_port(struct endpoint *endpoint, struct phrase *why)
{
    const struct address loopback = address_from_ipv4(INADDR_LOOPBACK);

    if (endpoint->port != 0 && address_in_prefix(&endpoint->address, &loopback, 8) &&
        try_claim(endpoint))
        return true;
    for (unsigned i = 0; i < ATTEMPTS; i++) {
        *endpoint =
            (struct endpoint){loopback, (uint16_t)(FIRST_PORT + arc4random_uniform(PORT_COUNT))};
        if (try_claim(endpoint))
            return true;
    }
    *why = phrase("cannot find a free UDP port on 127.0.0.1: %s", strerror(errno));
    return false;
}
