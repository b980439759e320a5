#include "app/control/advice.h"

#include "app/control/describe.h"
#include "rsvp/wire/errors.h"

#include <string.h>

enum { MOST_SENTENCES = 5 };

#define SAY(advice, ...) json_array_append_new(advice, json_sprintf(__VA_ARGS__))

/* So that a command can be pasted into a shell. */
static struct phrase word(const char *name)
{
    if (strchr(name, '\''))
        return phrase("NAME");
    return strpbrk(name, " !\"#$&()*;<>?[\\]`{|}~") ? phrase("'%s'", name) : phrase("%s", name);
}

static struct phrase name_of(const struct node *node, const struct address *address)
{
    const struct topology_node *known = topology_node_at(node->topology, address);

    return known ? phrase("%s", known->name) : address_text(address);
}

/* False if nothing is wrong with the link. */
static bool advise_on_own_link(json_t *advice, const struct link *link)
{
    const char *name = link->config->name;

    if (link->faults & FAULT_OPERATOR)
        SAY(advice, "Link %s was failed by command: `gmplsctl link repair %s`.", name,
            word(name).text);
    else if (link->faults & FAULT_CARRIER)
        SAY(advice, "Link %s has no carrier: `ip link show %s`.", name,
            word(link->local->interface).text);
    else if (link->faults & FAULT_LIGHT)
        SAY(advice, "The switch sees no light on link %s: check its fibre.", name);
    else if (link->control_lost)
        SAY(advice,
            "%s, on link %s, does not answer Hellos: check that it runs and can be reached.",
            link->remote->node->name, name);
    else if (link->manual_only)
        SAY(advice, "An SNMP manager has turned signalling off on link %s.", name);
    else
        return false;
    return true;
}

static void advise_on_link(json_t *advice, const struct node *node, const struct failure *failure)
{
    const struct link *own = link_of(node, failure->link);
    const struct phrase link = word(failure->link->name);
    const struct phrase where =
        own ? phrase("here") : phrase("at %s", name_of(node, &failure->reporter).text);

    if (topology_link_named(node->topology, failure->link->name) != failure->link)
        SAY(advice, "Link %s is no longer in the network file.", failure->link->name);
    else if (own && advise_on_own_link(advice, own))
        return;
    else if (failure->code == CODE_NOTIFY)
        SAY(advice, "See whether the link is still down: `gmplsctl show links %s` %s.", link.text,
            where.text);
    else
        SAY(advice,
            "See what the link offers and who holds it: `gmplsctl show links %s` and `show "
            "spectrum %s` %s.",
            link.text, link.text, where.text);
}

/* A way round may be closed by one of them. */
static void advise_on_other_links(json_t *advice, const struct entry *entry)
{
    const struct node *node = entry->node;
    const struct link *named = link_of(node, entry->failure->link);

    for (size_t i = 0; i < node->link_count && json_array_size(advice) < MOST_SENTENCES; i++)
        if (node->links[i] != named)
            advise_on_own_link(advice, node->links[i]);
}

static void advise_on_route(json_t *advice, const struct entry *entry)
{
    const struct node *node = entry->node;

    SAY(advice, "Try other constraints without signalling: `gmplsctl route %s %s KEY VALUE...`.",
        word(node->self->name).text,
        word(name_of(node, &entry->tunnel->config.endpoint).text).text);
}

static void advise_on_silence(json_t *advice, const struct entry *entry)
{
    const struct fibre *out = entry->lsp ? entry->lsp->out->forward.fibre : NULL;

    if (out && entry->status == OPER_DORMANT)
        SAY(advice, "The Path has gone to %s, and the LSP is not confirmed yet.",
            out->link->remote->node->name);
    SAY(advice, "Find who is silent or drops messages: `gmplsctl show neighbors` and `show "
                "counters` along the route.");
}

static void advise_on_failure(json_t *advice, const struct entry *entry,
                              const struct failure *failure)
{
    if (failure->link)
        advise_on_link(advice, entry->node, failure);
    else if (failure->type == FAILURE_PATH_COMPUTATION && entry->tunnel)
        advise_on_route(advice, entry);
    else if (failure->type == FAILURE_LOCAL_RESOURCES)
        SAY(advice, "Hold the LSPs of `gmplsctl show daemon` against max-lsps.");
    else if (failure->code != CODE_CONFIRMATION)
        SAY(advice, "Read the log of %s.", name_of(entry->node, &failure->reporter).text);
    else
        advise_on_silence(advice, entry);
}

/* The error row keeps the most telling cause, and the history has the latest. */
static void advise_at_head(json_t *advice, const struct entry *entry)
{
    const struct tunnel *tunnel = entry->tunnel;
    const struct past_failure *latest = tunnel->history.newest;
    const struct phrase name = word(entry_shown_name(entry).text);

    if (tunnel->deleting) {
        SAY(advice, "Wait: it goes when the tail agrees, or after deletion-timeout.");
    } else if (tunnel->config.admin_status == ADMIN_STATUS_DOWN ||
               tunnel->config.admin_flags & ADMIN_DOWN) {
        SAY(advice, "Put it in service: `gmplsctl tunnel up %s`.", name.text);
    } else if (tunnel->config.manual.role) {
        SAY(advice, "It is not signalled; look at its cross-connect: `gmplsctl mib mplsXCTable`.");
    } else if (!entry->failure) {
        advise_on_silence(advice, entry);
    } else {
        advise_on_failure(advice, entry, entry->failure);
        if (latest && latest->failure.type != entry->failure->type)
            advise_on_failure(advice, entry, &latest->failure);
        advise_on_other_links(advice, entry);
        if (!tunnel->config.restore)
            SAY(advice, "Let it take another route: `gmplsctl tunnel set %s restore true`.",
                name.text);
    }
}

json_t *advise(const struct entry *entry)
{
    if (entry->status == OPER_UP || entry->status == OPER_TESTING)
        return NULL;
    json_t *advice = json_array();

    if (entry->tunnel) {
        advise_at_head(advice, entry);
        return advice;
    }
    if (entry->failure && entry->failure->link)
        advise_on_link(advice, entry->node, entry->failure);
    SAY(advice, "Its head knows more, and does the retrying: `gmplsctl show tunnel %s` at %s.",
        word(entry_shown_name(entry).text).text, name_of(entry->node, entry_sender(entry)).text);
    return advice;
}
