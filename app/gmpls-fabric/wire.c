/* A link as UDP sockets, tied to its interface so that frames share the fate of the cable. */
#include "app/gmpls-fabric/log.h"
#include "app/gmpls-fabric/plane.h"

#include <bsd/stdlib.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_DYNAMIC_PORT = 49152, DYNAMIC_PORTS = 16384, PORT_TRIES = 16 };

struct wire *wire_named(const struct plane *plane, const char *name)
{
    struct wire *wire = LIST_FIRST(&plane->wires);

    while (wire && strcmp(wire->name.text, name) != 0)
        wire = LIST_NEXT(wire, among_all);
    return wire;
}

static bool admits(const struct wire *wire, const struct datagram *datagram)
{
    return wire->up && address_equal(&datagram->remote.address, &wire->remote);
}

static void receive_labelled(void *context, const struct datagram *datagram)
{
    if (admits(context, datagram))
        forward_labelled(context, datagram->bytes);
}

static void receive_framed(void *context, const struct datagram *datagram)
{
    if (admits(context, datagram))
        forward_framed(context, datagram->bytes);
}

/* -1, with errno. */
static int open_socket(const struct wire *wire, uint16_t port)
{
    const char *interface = wire->interface.text;
    const int descriptor = datagram_socket(socket_family(&wire->local), SOCK_DGRAM, 0);

    if (descriptor < 0 ||
        ((!*interface || setsockopt(descriptor, SOL_SOCKET, SO_BINDTODEVICE, interface,
                                    (socklen_t)strlen(interface)) == 0) &&
         datagram_bind(descriptor, &(struct endpoint){wire->local, port})))
        return descriptor;
    const int error = errno;

    close(descriptor);
    errno = error;
    return -1;
}

static struct listener *listen_at(struct wire *wire, uint16_t port,
                                  void (*receive)(void *context, const struct datagram *datagram))
{
    const int descriptor = open_socket(wire, port);

    return descriptor < 0 ? NULL : listener_new(wire->plane->base, descriptor, receive, wire);
}

static void wire_close(struct wire *wire)
{
    listener_free(wire->labelled);
    listener_free(wire->framed);
    if (wire->sender >= 0)
        close(wire->sender);
    wire->labelled = wire->framed = NULL;
    wire->sender = -1;
}

bool wire_open(struct wire *wire, struct phrase *why)
{
    if (wire->sender >= 0)
        return true;
    wire->labelled = listen_at(wire, MPLS_PORT, receive_labelled);
    wire->framed = wire->labelled ? listen_at(wire, FRAME_PORT, receive_framed) : NULL;
    /* RFC 7510 section 3: with no need of entropy, the source port is a random constant. */
    for (unsigned i = 0; wire->framed && wire->sender < 0 && i < PORT_TRIES; i++)
        wire->sender =
            open_socket(wire, (uint16_t)(FIRST_DYNAMIC_PORT + arc4random_uniform(DYNAMIC_PORTS)));
    if (wire->sender >= 0)
        return true;
    *why = phrase("link %s cannot use UDP ports %d and %d at %s: %s", wire->name.text, MPLS_PORT,
                  FRAME_PORT, address_text(&wire->local).text, strerror(errno));
    wire_close(wire);
    return false;
}

void wire_set(struct plane *plane, const struct wire *wanted)
{
    struct wire *wire = wire_named(plane, wanted->name.text);
    struct phrase why;

    if (!wire) {
        wire = malloc(sizeof *wire);
        if (!wire)
            return;
        *wire = (struct wire){.plane = plane, .name = wanted->name, .sender = -1};
        LIST_INSERT_HEAD(&plane->wires, wire, among_all);
    }
    /* While it is down, its interface may be made anew, or its address go to another link. */
    if (wanted->up != wire->up || !address_equal(&wire->local, &wanted->local) ||
        strcmp(wire->interface.text, wanted->interface.text) != 0)
        wire_close(wire);
    wire->interface = wanted->interface;
    wire->local = wanted->local;
    wire->remote = wanted->remote;
    wire->up = wanted->up;
    if (wire->up && !wire_open(wire, &why))
        log_line(LOG_WARNING, "%s", why.text);
}

bool wire_send(struct wire *wire, uint16_t port, struct span frame)
{
    return wire->up &&
           datagram_send(wire->sender,
                         &(struct datagram){.remote = {wire->remote, port}, .bytes = frame});
}

void wires_free(struct plane *plane)
{
    struct wire *wire;
    struct wire *next;

    LIST_FOREACH_SAFE(wire, &plane->wires, among_all, next) {
        wire_close(wire);
        free(wire);
    }
    LIST_INIT(&plane->wires);
}
