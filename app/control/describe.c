#include "app/control/describe.h"

#include "rsvp/wire/errors.h"
#include "te/topology/hop_label.h"

#include <string.h>
#include <time.h>

void record_set(json_t *record, const char *key, json_t *value)
{
    if (value)
        json_object_set_new(record, key, value);
}

json_t *describe_count(uint64_t count)
{
    return count <= INT64_MAX ? json_integer((json_int_t)count) : json_real((double)count);
}

json_t *describe_text(const char *text)
{
    return text && *text ? json_string(text) : NULL;
}

json_t *describe_keyword(const struct keyword *table, uint32_t value)
{
    const char *name = keyword_name(table, value);

    return json_string(name ? name : phrase("%u", value).text);
}

json_t *describe_flags(const struct keyword *table, uint32_t flags)
{
    json_t *names = json_array();

    for (; table->name; table++)
        if (flags & table->value)
            json_array_append_new(names, json_string(table->name));
    return names;
}

json_t *describe_address(const struct address *address)
{
    return address_is_set(address) ? json_string(address_text(address).text) : NULL;
}

json_t *describe_node(const struct topology *topology, const struct address *address)
{
    const struct topology_node *node = topology_node_at(topology, address);

    return node ? json_string(node->name) : describe_address(address);
}

json_t *describe_seconds(usec duration)
{
    const usec milliseconds = duration > 0 ? duration / MILLISECOND : 0;

    return json_real((double)milliseconds / 1000);
}

json_t *describe_time(const struct node *node, usec time)
{
    const usec wall = node->host.wall_clock(node->host.context) - (node_now(node) - time);
    const time_t seconds = (time_t)(wall / SECOND);
    char text[sizeof "2030-01-01T00:00:00"];
    struct tm fields;

    if (!gmtime_r(&seconds, &fields) || !strftime(text, sizeof text, "%FT%T", &fields))
        return NULL;
    return json_sprintf("%s.%03dZ", text, (int)(wall % SECOND / MILLISECOND));
}

json_t *describe_route(const struct topology *topology, const struct topology_node *viewer,
                       const struct lsp_request *request, const struct route *route)
{
    json_t *hops = json_array();

    for (size_t i = 0; i < route->count; i++) {
        const struct hop *hop = &route->hops[i];
        const struct link_end *end = topology_end_at(topology, hop);
        const struct topology_node *node = node_of_hop(topology, hop);
        const struct phrase forward = hop_label_text(topology, viewer, request, hop, &hop->forward);
        const struct phrase reverse = hop_label_text(topology, viewer, request, hop, &hop->reverse);
        json_t *record = json_object();
        record_set(record, "hop", json_string(hop_text(hop).text));
        record_set(record, "node", node ? json_string(node->name) : NULL);
        record_set(record, "link", end ? json_string(end->link->name) : NULL);
        record_set(record, "loose", hop->loose ? json_true() : NULL);
        record_set(record, "label", describe_text(forward.text));
        record_set(record, "reverse_label", describe_text(reverse.text));
        json_array_append_new(hops, record);
    }
    return hops;
}

/* In a few words: an RSVP error's name, or else what the help says before its advice. */
static struct phrase summary_of(const struct failure *failure)
{
    const char *help = failure->help.text;
    const char *end = strstr(help, ". ");

    if (failure->type == FAILURE_PROTOCOL)
        return error_text(failure->code, failure->value);
    return phrase("%.*s", (int)(end ? (size_t)(end - help) : strcspn(help, ";")), help);
}

json_t *describe_failure(const struct node *node, const struct failure *failure)
{
    if (!failure)
        return NULL;
    json_t *record = json_object();
    record_set(record, "type", describe_keyword(failure_type_names, failure->type));
    record_set(record, "code", json_integer(failure->code));
    record_set(record, "value", json_integer(failure->value));
    record_set(record, "cause",
               failure->code ? json_string(error_text(failure->code, failure->value).text)
                             : describe_keyword(failure_type_names, failure->type));
    record_set(record, "summary", describe_text(summary_of(failure).text));
    record_set(record, "time", describe_time(node, failure->time));
    record_set(record, "reporter", describe_node(node->topology, &failure->reporter));
    record_set(record, "reporter_address", describe_address(&failure->reporter));
    record_set(record, "link", failure->link ? json_string(failure->link->name) : NULL);
    record_set(record, "help", describe_text(failure->help.text));
    return record;
}

const struct address *entry_sender(const struct entry *entry)
{
    return entry->tunnel ? &entry->tunnel->sender : &entry->lsp->sender.address;
}

json_t *describe_tunnel(const struct entry *entry)
{
    const struct node *node = entry->node;
    const struct lsp_request *request = entry_request(entry);
    const struct address *endpoint =
        entry->tunnel ? &entry->tunnel->config.endpoint : &entry->lsp->session->key.endpoint;
    json_t *record = json_object();

    record_set(record, "name", json_string(entry_shown_name(entry).text));
    record_set(record, "id", json_integer(entry->index.tunnel_id));
    record_set(record, "lsp_id", entry->lsp ? json_integer(entry->lsp->sender.lsp_id) : NULL);
    record_set(record, "role", describe_keyword(role_names, entry_role(entry)));
    record_set(record, "from", describe_node(node->topology, entry_sender(entry)));
    record_set(record, "to", describe_node(node->topology, endpoint));
    record_set(record, "sender", describe_address(entry_sender(entry)));
    record_set(record, "endpoint", describe_address(endpoint));
    record_set(record, "status", describe_keyword(oper_status_names, entry->status));
    record_set(record, "status_seconds", describe_seconds(node_now(node) - entry->status_since));
    record_set(record, "admin_status",
               describe_keyword(admin_status_names, entry_admin_status(entry)));
    record_set(record, "switching", describe_keyword(switching_names, request->switching));
    record_set(record, "bidirectional", json_boolean(request->bidirectional));
    record_set(record, "traffic", json_string(traffic_text(&request->traffic).text));
    record_set(record, "bandwidth", describe_count(request_bandwidth(request)));
    record_set(record, "last_error", describe_failure(node, entry->failure));
    return record;
}

json_t *describe_notice(const struct node *node, const char *event, const char *text)
{
    json_t *record = json_object();

    record_set(record, "time", describe_time(node, node_now(node)));
    record_set(record, "event", json_string(event));
    record_set(record, "node", json_string(node->self->name));
    record_set(record, "text", describe_text(text));
    return record;
}

static struct phrase cause_text(const struct node *node, const struct failure *failure)
{
    const struct topology_node *reporter = topology_node_at(node->topology, &failure->reporter);

    if (failure->code == 0)
        return failure->help;
    return phrase("%s, reported by %s%s%s", error_text(failure->code, failure->value).text,
                  reporter ? reporter->name : address_text(&failure->reporter).text,
                  failure->link ? " on link " : "", failure->link ? failure->link->name : "");
}

json_t *describe_event(const struct node *node, const struct node_event *event)
{
    static const struct keyword names[] = {
        {"tunnel-up", EVENT_TUNNEL_UP},
        {"tunnel-down", EVENT_TUNNEL_DOWN},
        {"tunnel-rerouted", EVENT_TUNNEL_REROUTED},
        {"tunnel-reoptimized", EVENT_TUNNEL_REOPTIMIZED},
        {"tunnel-removed", EVENT_TUNNEL_REMOVED},
        {"link-up", EVENT_LINK_UP},
        {"link-down", EVENT_LINK_DOWN},
        {NULL, 0},
    };
    const struct entry *entry = event->entry;
    const bool caused = event->type == EVENT_TUNNEL_DOWN && entry->failure;
    json_t *record = describe_notice(node, keyword_name(names, event->type),
                                     caused ? cause_text(node, entry->failure).text : NULL);

    record_set(record, "tunnel", entry ? describe_tunnel(entry) : NULL);
    record_set(record, "link", event->link ? json_string(event->link->config->name) : NULL);
    return record;
}
