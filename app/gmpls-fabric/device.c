/* The TUN device at an end of a tunnel. */
#include "app/gmpls-fabric/log.h"
#include "app/gmpls-fabric/plane.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <linux/ipv6.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* The MTU leaves room for our headers on a link of 1500 bytes. */
enum { DEVICE_MTU = 1400, PACKETS_PER_TURN = 64, LINK_LOCAL_BITS = 64 };

/* A tunnel that is restored has no LSP for a while. Its addresses, routes and users must stay. */
static const struct timeval linger = {.tv_sec = 600};

static void device_free(struct device *device)
{
    LIST_REMOVE(device, among_all);
    if (device->readable) {
        const int descriptor = event_get_fd(device->readable);
        event_free(device->readable);
        close(descriptor);
    }
    if (device->expiry)
        event_free(device->expiry);
    free(device);
}

static void expire(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    device_free(context);
}

static void read_packets(evutil_socket_t descriptor, short what, void *context)
{
    struct device *device = context;
    uint8_t packet[UINT16_MAX];
    ssize_t length = 0;

    (void)what;
    for (unsigned i = 0;
         i < PACKETS_PER_TURN && (length = read(descriptor, packet, sizeof packet)) > 0; i++)
        forward_from_device(device, (struct span){packet, (size_t)length});
    if (length < 0 && errno == EBADFD) {
        log_line(LOG_WARNING,
                 "device %s has been deleted; set tunnel %s down and up to get it back",
                 device->name, device->tunnel.text);
        event_del(device->readable);
    }
}

/* The name comes from a neighbour's Path, and will be part of a path under /proc. */
static bool is_fit_name(const char *name)
{
    static const char fit[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

    return strlen(name) < IF_NAMESIZE && name[strspn(name, fit)] == '\0' && *name != '-';
}

/* Never takes over a device that exists. */
static bool create_as(int descriptor, const char *name, struct device *device)
{
    struct ifreq request = {.ifr_flags = (short)(IFF_TUN | IFF_NO_PI | IFF_TUN_EXCL)};

    memcpy(request.ifr_name, name, strlen(name));
    if (ioctl(descriptor, TUNSETIFF, &request) != 0)
        return false;
    memcpy(device->name, request.ifr_name, sizeof device->name);
    return true;
}

/* So that the kernel sends nothing of its own. A kernel that lacks the setting needs none. */
static void set_ipv6_option(const struct device *device, const char *option, const char *value)
{
    FILE *file = fopen(phrase("/proc/sys/net/ipv6/conf/%s/%s", device->name, option).text, "we");

    if (!file)
        return;
    fputs(value, file);
    fclose(file);
}

/* fe80::1 at the head and fe80::2 at the tail, which need no planning. The host may lack IPv6. */
static void give_address(const struct device *device)
{
    struct in6_ifreq request = {.ifr6_addr.s6_addr = {0xfe, 0x80},
                                .ifr6_prefixlen = LINK_LOCAL_BITS,
                                .ifr6_ifindex = (int)if_nametoindex(device->name)};
    const int control = socket(AF_INET6, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    request.ifr6_addr.s6_addr[15] = device->role == ROLE_HEAD ? 1 : 2;
    if (control < 0 || ioctl(control, SIOCSIFADDR, &request) != 0)
        log_line(LOG_WARNING, "device %s has no link-local address: %s", device->name,
                 strerror(errno));
    if (control >= 0)
        close(control);
}

static bool bring_up(const struct device *device)
{
    struct ifreq mtu = {.ifr_mtu = DEVICE_MTU};
    struct ifreq flags = {.ifr_flags = IFF_UP | IFF_POINTOPOINT | IFF_NOARP | IFF_MULTICAST};
    const int control = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    if (control < 0)
        return false;
    memcpy(mtu.ifr_name, device->name, sizeof device->name);
    memcpy(flags.ifr_name, device->name, sizeof device->name);
    set_ipv6_option(device, "addr_gen_mode", "1");
    set_ipv6_option(device, "router_solicitations", "0");
    const bool up =
        ioctl(control, SIOCSIFMTU, &mtu) == 0 && ioctl(control, SIOCSIFFLAGS, &flags) == 0;

    close(control);
    if (up)
        give_address(device);
    return up;
}

static bool device_open(struct device *device)
{
    struct event_base *base = device->plane->base;
    const char *name = device->tunnel.text;
    const int descriptor = open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC);

    if (descriptor < 0)
        return false;
    device->readable = event_new(base, descriptor, EV_READ | EV_PERSIST, read_packets, device);
    if (!device->readable) {
        close(descriptor);
        return false;
    }
    device->expiry = evtimer_new(base, expire, device);
    return device->expiry &&
           ((is_fit_name(name) && create_as(descriptor, name, device)) ||
            create_as(descriptor, "gmpls%d", device)) &&
           bring_up(device) && event_add(device->readable, NULL) == 0;
}

static bool is_end_of(const struct device *device, const struct cross_connect *end)
{
    return device->role == end->role && device->session.tunnel_id == end->session.tunnel_id &&
           address_equal(&device->session.endpoint, &end->session.endpoint) &&
           address_equal(&device->session.extended_id, &end->session.extended_id);
}

/* An idle one gives up its name to another tunnel, and is made anew if it was deleted. */
static struct device *find_device(const struct plane *plane, const struct cross_connect *end)
{
    struct device *device;
    struct device *next;

    LIST_FOREACH_SAFE(device, &plane->devices, among_all, next) {
        if (strcmp(device->tunnel.text, end->interface.text) != 0)
            continue;
        if (is_end_of(device, end) && event_pending(device->readable, EV_READ, NULL))
            return device;
        if (device->users == 0)
            device_free(device);
    }
    return NULL;
}

static struct device *device_new(struct plane *plane, const struct cross_connect *end,
                                 struct phrase *why)
{
    struct device *device = malloc(sizeof *device);

    if (device) {
        *device = (struct device){
            .plane = plane, .tunnel = end->interface, .session = end->session, .role = end->role};
        LIST_INSERT_HEAD(&plane->devices, device, among_all);
    }
    if (device && device_open(device)) {
        log_line(LOG_INFO, "tunnel %s has the device %s", device->tunnel.text, device->name);
        return device;
    }
    *why = phrase("cannot make a TUN device, which needs CAP_NET_ADMIN: %s", strerror(errno));
    if (device)
        device_free(device);
    return NULL;
}

struct device *device_take(struct plane *plane, const struct cross_connect *end, struct phrase *why)
{
    struct device *device = find_device(plane, end);

    if (!device && !(device = device_new(plane, end, why)))
        return NULL;
    device->users++;
    event_del(device->expiry);
    return device;
}

void device_release(struct device *device)
{
    if (--device->users == 0)
        event_add(device->expiry, &linger);
}

bool device_write(const struct device *device, struct span packet)
{
    return write(event_get_fd(device->readable), packet.data, packet.length) >= 0;
}

void devices_free(struct plane *plane)
{
    struct device *device;
    struct device *next;

    LIST_FOREACH_SAFE(device, &plane->devices, among_all, next)
        device_free(device);
}
