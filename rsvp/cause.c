#include "rsvp/cause.h"

#include "rsvp/remedy.h"
#include "rsvp/wire/subobject.h"

#include <string.h>

enum { ERROR_VALUE_INFORMATIONAL = 0x2000, POLICY_WARNING = 1 };

struct phrase who_text(const struct speaker *speaker, const struct address *address)
{
    const struct topology_node *node = topology_node_at(speaker->node->topology, address);
    const struct phrase text = address_text(address);

    return node && strcmp(node->name, text.text) != 0 ? phrase("%s (%s)", node->name, text.text)
                                                      : text;
}

static bool first_interface(struct span tlvs, struct hop *interface)
{
    struct tlv tlv;

    while (next_tlv(&tlvs, &tlv)) {
        if (tlv.names_interface) {
            *interface = tlv.interface;
            return true;
        }
    }
    return false;
}

static void explain(const struct speaker *speaker, struct failure *failure, const char *detail)
{
    struct phrase place = {""};
    struct hop interface;

    if (failure->link)
        place = phrase(" on link %s", failure->link->name);
    else if (first_interface(failure->tlvs, &interface))
        place = phrase(" on interface %s", hop_text(&interface).text);
    failure->help =
        phrase("%s reports %s%s%s%s. %s", who_text(speaker, &failure->reporter).text,
               error_text(failure->code, failure->value).text, place.text, detail ? ": " : "",
               detail ? detail : "", error_remedy(failure->code, failure->value));
}

struct failure stateless_failure(const struct speaker *speaker, enum address_family family,
                                 struct error error)
{
    struct failure failure = {.type = FAILURE_PROTOCOL,
                              .reporter = *speaker_address(speaker, family),
                              .code = error.code,
                              .value = error.value};

    explain(speaker, &failure, NULL);
    return failure;
}

/* A router that knows only RFC 3209 cannot read an IF_ID ERROR_SPEC, so it gets one only where
 * nothing else names the link. */
static bool needs_tlv(const struct lsp *lsp, const struct failure *failure, const struct link *link)
{
    return lsp->request->generalized || failure->code == CODE_NOTIFY || link->parent ||
           !link_is_in_band(link);
}

struct failure own_failure(const struct lsp *lsp, struct error error, const struct link *link,
                           const char *detail)
{
    const struct speaker *speaker = speaker_of(lsp);
    struct failure failure = {.type = FAILURE_PROTOCOL,
                              .reporter = *speaker_address(speaker, lsp->sender.address.family),
                              .code = error.code,
                              .value = error.value,
                              .link = link ? link->config : NULL};

    if (link && needs_tlv(lsp, &failure, link)) {
        /* RFC 4201 section 2.3.2: a component goes by the name that the Path gave it. */
        const bool as_received = link->parent && lsp->in.forward.fibre == &link->receive;
        failure.tlvs =
            bytes_span(as_received ? &port_of(link)->remote_tlv : &port_of(link)->local_tlv);
    }
    explain(speaker, &failure, detail);
    return failure;
}

/* With no TLV, an error of admission is about the link by which our route leaves the reporter. */
static const struct topology_link *link_after(const struct lsp *lsp, const struct failure *failure)
{
    const struct topology *topology = lsp->entry.node->topology;
    const struct topology_node *reporter = topology_node_at(topology, &failure->reporter);
    const struct route *route = &lsp->computed->route;

    if (failure->code != CODE_ADMISSION && !failure_is(failure, ROUTING_PROBLEM(ROUTING_NO_ROUTE)))
        return NULL;
    for (size_t i = 0; i < route->count; i++) {
        const struct link_end *end = topology_end_at(topology, &route->hops[i]);
        if (end && far_end(end)->node == reporter)
            return end->link;
    }
    return NULL;
}

struct failure reported_failure(const struct speaker *speaker, const struct lsp *lsp,
                                const struct error_spec *error)
{
    struct failure failure = {.type = FAILURE_PROTOCOL,
                              .reporter = error->node,
                              .code = error->code,
                              .value = error->value,
                              .tlvs = error->tlvs};
    struct hop interface = hop_of_address(&error->node);

    first_interface(error->tlvs, &interface);
    const struct link_end *end = topology_end_at(speaker->node->topology, &interface);
    if (lsp && error->tlvs.length == 0)
        failure.link = link_after(lsp, &failure);
    if (end && !failure.link)
        failure.link = end->link;
    explain(speaker, &failure, NULL);
    return failure;
}

struct failure unsignalled_failure(enum failure_type type, const struct address *reporter,
                                   struct phrase help)
{
    return (struct failure){.type = type, .reporter = *reporter, .help = help};
}

struct error_spec failure_spec(const struct failure *failure, uint8_t flags)
{
    return (struct error_spec){.node = failure->reporter,
                               .flags = flags,
                               .code = failure->code,
                               .value = failure->value,
                               .tlvs = failure->tlvs};
}

struct error_spec without_tlvs(const struct speaker *speaker, struct error_spec error)
{
    const struct topology *topology = speaker->node->topology;
    struct hop interface;
    const struct link_end *end =
        first_interface(error.tlvs, &interface) ? topology_end_at(topology, &interface) : NULL;

    if (end && end->address.family == error.node.family &&
        end->node == topology_node_at(topology, &error.node))
        error.node = end->address;
    error.tlvs = (struct span){0};
    return error;
}

bool failure_is(const struct failure *failure, struct error error)
{
    return failure->code == error.code && failure->value == error.value;
}

bool failure_is_of_data_link(const struct failure *failure)
{
    return failure_is(failure, NOTIFY_ERROR(NOTIFY_LSP_LOCALLY_FAILED)) ||
           failure_is(failure, NOTIFY_ERROR(NOTIFY_LSP_FAILURE));
}

bool failure_is_of_shutdown(const struct failure *failure)
{
    return failure_is(failure, NOTIFY_ERROR(NOTIFY_NODE_MAINTENANCE));
}

bool failure_is_about_labels(const struct failure *failure)
{
    return failure->code == CODE_ROUTING &&
           (failure->value == ROUTING_UNACCEPTABLE_LABEL ||
            failure->value == ROUTING_LABEL_ALLOCATION || failure->value == ROUTING_LABEL_SET);
}

bool failure_is_fatal(const struct failure *failure)
{
    switch (failure->code) {
    case CODE_CONFIRMATION:
    case CODE_REROUTE:
        return false;
    case CODE_NOTIFY:
        return failure_is_of_data_link(failure);
    case CODE_ADMISSION:
        return (failure->value & ERROR_VALUE_INFORMATIONAL) == 0;
    case CODE_POLICY:
        return failure->value != POLICY_WARNING;
    default:
        return true;
    }
}
