#include "app/gmpls-lab/namespaces.h"

#include "app/gmpls-lab/wiring.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <net/if.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

/* Whatever the host's own are. Those that end in "default" are inherited by the veths. */
static const struct {
    const char *name, *value;
} kernel_settings[] = {
    {"ipv4/ip_forward", "0"},
    {"ipv4/conf/all/rp_filter", "0"},
    {"ipv4/conf/default/rp_filter", "0"},
    {"ipv6/conf/all/forwarding", "0"},
    {"ipv6/conf/default/disable_ipv6", "0"},
    {"ipv6/conf/default/accept_dad", "0"},
    {"ipv6/conf/default/keep_addr_on_down", "1"},
};

/* Whether it can stand as a word in a batch file of ip's. */
static bool is_plain(const char *name)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";

    return isalnum((unsigned char)*name) && name[strspn(name, allowed)] == '\0';
}

static bool is_free_interface_name(const struct topology_node *node, const char *name)
{
    static const char *const reserved[] = {"lo", "all", "default", CONTROL_INTERFACE};

    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (strcmp(name, reserved[i]) == 0)
            return false;
    for (size_t i = 0; node && i < node->end_count; i++)
        if (node->ends[i]->interface && strcmp(node->ends[i]->interface, name) == 0)
            return false;
    return is_plain(name) && strlen(name) < IF_NAMESIZE;
}

struct phrase veth_name(const struct link_end *end)
{
    if (end->interface)
        return phrase("%s", end->interface);
    if (is_free_interface_name(end->node, end->link->name))
        return phrase("%s", end->link->name);
    return phrase("link+%zu", end->link->position + 1);
}

static struct phrase namespace_path(const char *name)
{
    return phrase("/run/netns/%s", name);
}

static bool namespace_exists(const char *name)
{
    return *name && access(namespace_path(name).text, F_OK) == 0;
}

bool namespace_enter(const char *name)
{
    const int descriptor = open(namespace_path(name).text, O_RDONLY | O_CLOEXEC);

    if (descriptor < 0)
        return false;
    const bool entered = setns(descriptor, CLONE_NEWNET) == 0;
    close(descriptor);
    return entered;
}

static bool check_interfaces(const struct topology_node *node, struct phrase *why)
{
    for (size_t i = 0; i < node->end_count; i++) {
        const struct link_end *end = node->ends[i];
        if (end->interface && !is_free_interface_name(NULL, end->interface)) {
            *why = phrase("link %s: a lab cannot make a veth called \"%s\"; choose a name of "
                          "letters, digits and -_. other than lo and " CONTROL_INTERFACE,
                          end->link->name, end->interface);
            return false;
        }
    }
    return true;
}

/* Labs in different folders get different names: FNV-1a, cut to 24 bits. */
static struct phrase namespace_prefix(void)
{
    const struct place folder = lab_place();
    uint32_t hash = 2166136261;

    for (const char *letter = folder.path; *letter; letter++)
        hash = (hash ^ (uint8_t)*letter) * 16777619;
    return phrase("gmpls-%06x", hash >> 8);
}

static bool is_vacant(const char *name, struct phrase *why)
{
    if (!namespace_exists(name))
        return true;
    *why = phrase("there is already a network namespace %s; if it is left over, remove it with "
                  "`ip netns delete %s`",
                  name, name);
    return false;
}

bool namespaces_plan(struct lab *lab, const struct topology *topology, struct phrase *why)
{
    if (geteuid() != 0) {
        *why = phrase("--netns needs root, to make network namespaces; use sudo, or leave it out "
                      "to run on loopback");
        return false;
    }
    lab->hub = namespace_prefix();
    for (size_t i = 0; i < lab->node_count; i++) {
        struct lab_node *node = &lab->nodes[i];
        node->namespace = is_plain(node->name.text)
                              ? phrase("%s-%s", lab->hub.text, node->name.text)
                              : phrase("%s+%zu", lab->hub.text, i + 1);
        if (!is_vacant(node->namespace.text, why) || !check_interfaces(topology->nodes[i], why))
            return false;
    }
    return is_vacant(lab->hub.text, why);
}

/* A setting that this kernel lacks needs no setting. */
static bool configure_kernel(const struct lab *lab, struct phrase *why)
{
    const int home = open("/proc/self/ns/net", O_RDONLY | O_CLOEXEC);
    bool entered = home >= 0;

    for (size_t i = 0; entered && i < lab->node_count; i++) {
        entered = namespace_enter(lab->nodes[i].namespace.text);
        for (size_t j = 0; entered && j < COUNT_OF(kernel_settings); j++) {
            FILE *setting = fopen(phrase("/proc/sys/net/%s", kernel_settings[j].name).text, "we");
            if (setting) {
                fputs(kernel_settings[j].value, setting);
                fclose(setting);
            }
        }
    }
    *why = phrase("cannot enter the lab's network namespaces: %s", strerror(errno));
    if (home >= 0) {
        entered &= setns(home, CLONE_NEWNET) == 0;
        close(home);
    }
    return entered;
}

static bool run_script(script_writer *write_script, const struct wiring *wiring,
                       const char *namespace, struct phrase *why)
{
    const struct place script = lab_node_place("ip", "batch");
    const struct place log = lab_node_place("ip", "output");
    FILE *file = fopen(script.path, "we");

    if (file)
        write_script(file, wiring);
    if (!file || fclose(file) != 0) {
        *why = phrase("cannot write %s: %s", script.path, strerror(errno));
        return false;
    }
    return child_run(&(struct launch){.argv = ARGV("ip", "-batch", script.path),
                                      .log = log.path,
                                      .namespace = namespace},
                     why);
}

static void write_additions(FILE *script, const struct wiring *wiring)
{
    fprintf(script, "netns add %s\n", wiring->lab->hub.text);
    for (size_t i = 0; i < wiring->lab->node_count; i++)
        fprintf(script, "netns add %s\n", wiring->lab->nodes[i].namespace.text);
}

static void write_deletions(FILE *script, const struct wiring *wiring)
{
    for (size_t i = 0; i <= wiring->lab->node_count; i++) {
        const char *name = i < wiring->lab->node_count ? wiring->lab->nodes[i].namespace.text
                                                       : wiring->lab->hub.text;
        if (namespace_exists(name))
            fprintf(script, "netns delete %s\n", name);
    }
}

bool namespaces_build(const struct lab *lab, const struct topology *topology, struct phrase *why)
{
    struct wiring wiring = {lab, topology, NULL};

    if (!run_script(write_additions, &wiring, NULL, why) || !configure_kernel(lab, why) ||
        !run_script(write_cables, &wiring, lab->hub.text, why))
        return false;
    for (size_t i = 0; i < lab->node_count; i++) {
        wiring.node = topology->nodes[i];
        if (!run_script(write_addressing, &wiring, lab->nodes[i].namespace.text, why))
            return false;
    }
    return true;
}

bool namespaces_remove(const struct lab *lab, struct phrase *why)
{
    return run_script(write_deletions, &(struct wiring){.lab = lab}, NULL, why);
}
