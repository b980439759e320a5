/* The Path that the head starts from, as if a node before it had sent it. */
#include "rsvp/admission/admission.h"
#include "rsvp/ending.h"
#include "rsvp/head/head_end.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/protection/roles.h"
#include "rsvp/recipients.h"
#include "rsvp/record_route.h"
#include "rsvp/wire/subobject.h"

#include <string.h>

enum { ORIGIN_MAX_SIZE = 2 * EXPLICIT_ROUTE_MAX_SIZE + 1024 };

uint32_t configured_admin_flags(const struct tunnel_config *config)
{
    const uint32_t flags =
        config->admin_flags | (config->admin_status == ADMIN_STATUS_TESTING ? ADMIN_TESTING : 0);

    return flags != 0 ? flags | ADMIN_REFLECT : 0;
}

static void write_route(struct writer *writer, const struct lsp *lsp, const struct route *route)
{
    const struct hop self = hop_of_address(&lsp->entry.node->self->router_id);

    write_subobject(writer, ROUTE_EXPLICIT,
                    &(struct subobject){.kind = SUBOBJECT_HOP, .hop = self});
    write_explicit_route(writer, route);
}

static void write_exclusion(struct writer *writer, const struct exclusion *exclusion)
{
    struct subobject subobject = {.kind = exclusion->kind == EXCLUDE_SRLG ? SUBOBJECT_SRLG
                                                                          : SUBOBJECT_HOP,
                                  .loose = exclusion->only_avoid,
                                  .srlg = exclusion->srlg,
                                  .hop = exclusion->hop};

    subobject.hop.flags = (uint8_t)exclusion->kind;
    write_subobject(writer, ROUTE_EXCLUDE, &subobject);
}

/* RFC 4874: where other nodes will choose part of the route, they are told what to keep out of. */
static void write_exclusions(struct writer *writer, const struct head_end *head)
{
    const struct exclusions *configured =
        tunnel_config_exclusions(&head->tunnel->config, head->option);

    if (head->candidate_reach == REACH_COMPUTED)
        return;
    for (size_t i = 0; i < configured->count; i++)
        write_exclusion(writer, &configured->items[i]);
    for (size_t i = 0; i < head->crankback.count; i++) {
        const struct lesson *lesson = &head->crankback.lessons[i];
        if (lesson->obstacle != OBSTACLE_NONE)
            write_exclusion(
                writer, &(struct exclusion){.kind = EXCLUDE_INTERFACE,
                                            .hop = end_hop(&lesson->suspects[0].link->ends[0])});
    }
}

static bool store_path(struct lsp *lsp, struct span route, struct span exclusions)
{
    const struct lsp_request *request = lsp->request;
    const struct affinities *affinities = &request->affinities;
    const char *name = entry_name(&lsp->entry);
    const struct object adspec = initial_adspec();
    uint8_t buffer[ORIGIN_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    WRITE_OBJECT(&writer, CLASS_SESSION, .session = lsp->session->key);
    WRITE_OBJECT(&writer, CLASS_EXPLICIT_ROUTE, .subobjects = route);
    WRITE_OBJECT(&writer, CLASS_LABEL_REQUEST,
                 .label_request = {request->generalized, request->encoding, request->switching,
                                   request->payload});
    write_role(&writer, lsp);
    WRITE_OBJECT(&writer, CLASS_SESSION_ATTRIBUTE,
                 .attribute = {(affinities->exclude_any | affinities->include_any |
                                affinities->include_all) != 0,
                               *affinities,
                               request->setup_priority,
                               request->holding_priority,
                               request->session_flags,
                               {(const uint8_t *)name, strlen(name)}});
    if (exclusions.length > 0)
        WRITE_OBJECT(&writer, CLASS_EXCLUDE_ROUTE, .subobjects = exclusions);
    WRITE_OBJECT(&writer, CLASS_SENDER_TEMPLATE, .sender = lsp->sender);
    WRITE_OBJECT(&writer, CLASS_SENDER_TSPEC, .spec.traffic = request->traffic);
    if (request->traffic.kind == TRAFFIC_TOKEN_BUCKET)
        write_object(&writer, &adspec);
    if (request->record_route)
        WRITE_OBJECT(&writer, CLASS_RECORD_ROUTE, .subobjects = {0});
    return !writer.failed && bytes_set(&lsp->signalled->path_in.objects, written(&writer));
}

static bool store_first_path(const struct head_end *head, struct lsp *lsp, const struct path *path)
{
    uint8_t route_buffer[EXPLICIT_ROUTE_MAX_SIZE];
    uint8_t exclusion_buffer[EXPLICIT_ROUTE_MAX_SIZE];
    struct writer route = WRITER_ON(route_buffer);
    struct writer exclusions = WRITER_ON(exclusion_buffer);

    write_route(&route, lsp, &path->route);
    write_exclusions(&exclusions, head);
    return !route.failed && !exclusions.failed &&
           store_path(lsp, written(&route), written(&exclusions));
}

/* The search names the lowest wavelength that would do; the LSP may have kept another. */
static void show_chosen_wavelength(struct lsp *lsp)
{
    const struct side *out = lsp->out;
    const struct label_space *first = &out->forward.fibre->link->config->labels;

    for (size_t i = 0; i < lsp->computed->route.count; i++) {
        struct hop *hop = &lsp->computed->route.hops[i];
        const struct link_end *end = topology_end_at(lsp->entry.node->topology, hop);
        if (hop->explicit_labels || !label_is_set(&hop->forward) || !end)
            continue;
        label_translate(first, LABEL_OF(&out->forward), link_label_space(end->link), &hop->forward);
        if (lsp->request->bidirectional)
            label_translate(first, LABEL_OF(&out->reverse), link_label_space(end->link),
                            &hop->reverse);
    }
}

void originate(struct head_end *head, struct lsp *lsp, struct path *path)
{
    const struct lsp_request request = *lsp->request;
    struct directory directory;
    struct admission admission = {
        .lsp = lsp, .path = &directory, .refused = head->crankback.refused};

    if (head->crankback.first_labels.count > 0)
        admission.allowed = &head->crankback.first_labels;
    else if (path->first_labels.count > 0)
        admission.allowed = &path->first_labels;
    lsp->signalled->associated_id = role_associated_id(head, lsp);
    const bool stored = store_first_path(head, lsp, path);

    lsp_set_computed(lsp, &path->route);
    lsp->admin_flags = configured_admin_flags(&head->tunnel->config);
    choose_recipients(lsp, NULL, NULL);
    directory_fill(&directory, stored_path(lsp));
    if (!stored)
        admission.failure = unsignalled_failure(
            FAILURE_LOCAL_RESOURCES, &lsp->sender.address,
            phrase("The Path is too long, or memory has run out. Give fewer hops or labels."));
    if (stored && admit(&admission, &request)) {
        show_chosen_wavelength(lsp);
        send_path(lsp, SEND_IF_CHANGED);
    } else {
        if (failure_is(&admission.failure, ROUTING_PROBLEM(ROUTING_BAD_LOOSE_NODE)) ||
            (failure_is(&admission.failure, ROUTING_PROBLEM(ROUTING_NO_ROUTE)) &&
             !admission.failure.link))
            admission.failure.type = FAILURE_PATH_COMPUTATION;
        end_lsp(lsp, &admission.failure, (struct span){0});
    }
    admission_clear(&admission);
}

void reoriginate(const struct head_end *head, struct lsp *lsp)
{
    struct lsp_request request = *lsp->request;
    struct object route;
    struct object exclusions;

    find_object(stored_path(lsp), CLASS_EXPLICIT_ROUTE, &route);
    find_object(stored_path(lsp), CLASS_EXCLUDE_ROUTE, &exclusions);
    request.record_route &= !head->record_refused;
    lsp_set_request(lsp, &request);
    store_path(lsp, route.subobjects, exclusions.subobjects);
    choose_recipients(lsp, NULL, NULL);
    send_path(lsp, SEND_IF_CHANGED);
}
