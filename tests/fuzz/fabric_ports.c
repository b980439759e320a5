/*
 * In place of gmpls-fabric's wire.c and device.c, which would bind and send to whatever addresses
 * an input names, and make TUN devices. These carry nothing anywhere.
 */
#include "app/gmpls-fabric/plane.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>
#include <string.h>

/* A link's interface, or a tunnel's, of this name cannot be opened. */
static const char missing[] = "missing";

struct wire *wire_named(const struct plane *plane, const char *name)
{
    struct wire *wire = LIST_FIRST(&plane->wires);

    while (wire && strcmp(wire->name.text, name) != 0)
        wire = LIST_NEXT(wire, among_all);
    return wire;
}

void wire_set(struct plane *plane, const struct wire *wanted)
{
    struct wire *wire = wire_named(plane, wanted->name.text);

    if (!wire) {
        wire = malloc(sizeof *wire);
        REQUIRE(wire, "out of memory");
        *wire = (struct wire){.plane = plane, .name = wanted->name};
        LIST_INSERT_HEAD(&plane->wires, wire, among_all);
    }
    wire->interface = wanted->interface;
    wire->up = wanted->up;
}

bool wire_open(struct wire *wire, struct phrase *why)
{
    *why = phrase("link %s has no interface", wire->name.text);
    return strcmp(wire->interface.text, missing) != 0;
}

bool wire_send(struct wire *wire, uint16_t port, struct span frame)
{
    REQUIRE(frame.length >= sizeof(uint32_t), "a frame to port %u has no header", port);
    return wire->up;
}

void wires_free(struct plane *plane)
{
    struct wire *wire;
    struct wire *next;

    LIST_FOREACH_SAFE(wire, &plane->wires, among_all, next)
        free(wire);
    LIST_INIT(&plane->wires);
}

struct device *device_take(struct plane *plane, const struct cross_connect *end, struct phrase *why)
{
    struct device *device = LIST_FIRST(&plane->devices);

    *why = phrase("there is no device");
    if (strcmp(end->interface.text, missing) == 0)
        return NULL;
    while (device && strcmp(device->tunnel.text, end->interface.text) != 0)
        device = LIST_NEXT(device, among_all);
    if (!device) {
        device = malloc(sizeof *device);
        REQUIRE(device, "out of memory");
        *device = (struct device){.plane = plane, .tunnel = end->interface};
        LIST_INSERT_HEAD(&plane->devices, device, among_all);
    }
    device->users++;
    return device;
}

void device_release(struct device *device)
{
    REQUIRE(device->users > 0, "%s is released too often", device->tunnel.text);
    device->users--;
}

bool device_write(const struct device *device, struct span packet)
{
    REQUIRE(device->users > 0, "%s is written to with no cross-connect", device->tunnel.text);
    return packet.length > 0;
}

void devices_free(struct plane *plane)
{
    struct device *device;
    struct device *next;

    LIST_FOREACH_SAFE(device, &plane->devices, among_all, next)
        free(device);
    LIST_INIT(&plane->devices);
}
