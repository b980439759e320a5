#include "tests/fuzz/fabric.h"

#include "app/gmpls-fabric/service.h"
#include "app/linux/unix_server.h"
#include "tests/fuzz/lines.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
    struct plane plane;
    struct service *service;
    const char *path;
    int daemon;
} fabric;

void fabric_begin(struct event_base *base, const char *path)
{
    struct phrase why;

    fabric.plane = (struct plane){.base = base};
    fabric.service = service_new(&fabric.plane, path, &why);
    fabric.path = path;
    fabric.daemon = -1;
    REQUIRE(fabric.service, "%s", why.text);
}

void fabric_hang_up(void)
{
    if (fabric.daemon < 0)
        return;
    shutdown(fabric.daemon, SHUT_WR);
    REQUIRE(!take_lines(fabric.plane.base, fabric.daemon),
            "the fabric keeps a daemon that has gone");
    close(fabric.daemon);
    fabric.daemon = -1;
}

void fabric_send(struct span line)
{
    struct sockaddr_un address;

    if (fabric.daemon < 0) {
        fabric.daemon = unix_socket(fabric.path, SOCK_NONBLOCK, &address);
        REQUIRE(connect(fabric.daemon, (const struct sockaddr *)&address, sizeof address) == 0,
                "cannot connect to %s: %s", fabric.path, strerror(errno));
    }
    send(fabric.daemon, line.data, line.length, 0);
    if (!take_lines(fabric.plane.base, fabric.daemon))
        fabric_hang_up();
}

static void from_wires(void (*forward)(struct wire *wire, struct span bytes), struct span frame)
{
    struct wire *wire;

    LIST_FOREACH(wire, &fabric.plane.wires, among_all)
        forward(wire, frame);
}

static void from_devices(struct span packet)
{
    struct device *device;

    LIST_FOREACH(device, &fabric.plane.devices, among_all)
        forward_from_device(device, packet);
}

bool fabric_take_frame(struct span line)
{
    const struct phrase words = printable(line);
    struct phrase kind;
    struct phrase digits;
    uint8_t bytes[sizeof digits.text / 2];
    size_t length;

    /* Neither is longer than the words. */
    if (sscanf(words.text, "#%[a-z] %[0-9a-f]", kind.text, digits.text) != 2 ||
        !hexadecimal_parse(digits.text, bytes, sizeof bytes, &length))
        return false;
    /* At the very end of the array, so that any overrun is seen. */
    const struct span frame = {memmove(bytes + sizeof bytes - length, bytes, length), length};

    if (strcmp(kind.text, "labelled") == 0)
        from_wires(forward_labelled, frame);
    else if (strcmp(kind.text, "framed") == 0)
        from_wires(forward_framed, frame);
    else if (strcmp(kind.text, "packet") == 0)
        from_devices(frame);
    else
        return false;
    return true;
}

void fabric_end(void)
{
    struct plane *plane = &fabric.plane;
    const struct device *device;

    fabric_hang_up();
    service_free(fabric.service);
    for (const struct circuit *circuit; (circuit = circuit_from(plane, 0));)
        circuit_disconnect(plane, circuit->listed.number);
    REQUIRE(RB_EMPTY(&plane->flows) && !index_from(&plane->busy, 0),
            "a flow has outlived its cross-connect");
    LIST_FOREACH(device, &plane->devices, among_all)
        REQUIRE(device->users == 0 && !device->selected, "%s is still in use", device->tunnel.text);
    devices_free(plane);
    wires_free(plane);
}
