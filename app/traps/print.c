/* The facts are gathered once, as JSON, and the words are made from that. */
#include "app/traps/print.h"

#include "mib/tables/tables.h"
#include "rsvp/wire/errors.h"

#include <jansson.h>
#include <string.h>

static void put_text(json_t *object, const char *key, const char *text)
{
    if (text && *text)
        json_object_set_new(object, key, json_string(text));
}

static void put_number(json_t *object, const char *key, struct told number)
{
    if (number.known)
        json_object_set_new(object, key, json_integer(number.value));
}

static void put_enum(json_t *object, const char *key, const struct mib_table *table,
                     uint32_t column, struct told number)
{
    const char *name = keyword_name(mib_table_column(table, column)->syntax.names, number.value);

    if (number.known)
        put_text(object, key, name ? name : phrase("%u", number.value).text);
}

static void put_node(json_t *object, const char *key, const struct directory *directory,
                     const struct address *address)
{
    if (!address_is_set(address))
        return;
    put_text(object, key, address_text(address).text);
    put_text(object, phrase("%s_node", key).text, directory_node(directory, address));
}

static json_t *tunnel_facts(const struct trap *trap, const struct directory *directory)
{
    const struct address ingress = directory_lsr(directory, trap->index.ingress);
    const struct address egress = directory_lsr(directory, trap->index.egress);
    json_t *facts = json_object();

    put_text(facts, "name",
             trap->name.text[0] ? trap->name.text : directory_tunnel(directory, &trap->index));
    put_number(facts, "id", (struct told){true, trap->index.tunnel_id});
    put_number(facts, "instance", (struct told){true, trap->index.instance});
    put_node(facts, "ingress", directory, &ingress);
    put_node(facts, "egress", directory, &egress);
    return facts;
}

/* Empty unless the code is RSVP's: errors of other types are not signalled (RFC 4802). */
static struct phrase signalled_error(const struct cause *cause)
{
    uint32_t type = cause->type.known ? cause->type.value : FAILURE_PROTOCOL;
    uint32_t code = cause->code.value, subcode = cause->subcode.value;

    if (code == 0 || (type != FAILURE_PROTOCOL && type != FAILURE_PATH_COMPUTATION))
        return (struct phrase){0};
    if (!cause->subcode.known)
        return phrase("error code %u", code);
    if (code > UINT8_MAX || subcode > UINT16_MAX)
        return phrase("error %u/%u, which RSVP cannot carry", code, subcode);
    return phrase("%s (%u/%u)", error_text((uint8_t)code, (uint16_t)subcode).text, code, subcode);
}

static struct phrase cause_words(const struct cause *cause)
{
    static const char *const types[] = {
        [FAILURE_NONE] = "no error",
        [FAILURE_UNKNOWN] = "unknown",
        [FAILURE_PROTOCOL] = "a signalling error",
        [FAILURE_PATH_COMPUTATION] = "no route could be computed",
        [FAILURE_LOCAL_CONFIGURATION] = "the node's configuration",
        [FAILURE_LOCAL_RESOURCES] = "the node lacks resources",
        [FAILURE_LOCAL_OTHER] = "a fault at the node",
    };
    struct phrase signalled = signalled_error(cause);

    if (signalled.text[0] || !cause->type.known || cause->type.value >= COUNT_OF(types))
        return signalled;
    return phrase("%s", types[cause->type.value]);
}

static void put_cause(json_t *object, const char *key, const struct cause *cause,
                      const struct directory *directory)
{
    json_t *facts = json_object();

    put_enum(facts, "type", &error_table, ERROR_TYPE, cause->type);
    put_number(facts, "code", cause->code);
    put_number(facts, "subcode", cause->subcode);
    put_text(facts, "cause", cause_words(cause).text);
    put_node(facts, "reporter", directory, &cause->reporter);
    if (cause->names_interface) {
        put_text(facts, "interface", hop_text(&cause->interface).text);
        put_text(facts, "link", directory_link(directory, &cause->interface));
    }
    put_text(facts, "help", cause->help.text);
    if (json_object_size(facts))
        json_object_set(object, key, facts);
    json_decref(facts);
}

static struct phrase time_text(const struct timespec *time)
{
    char seconds[sizeof("2030-01-01T00:00:00")] = "";
    struct tm parts;

    if (gmtime_r(&time->tv_sec, &parts))
        strftime(seconds, sizeof(seconds), "%FT%T", &parts);
    return phrase("%s.%03ldZ", seconds, time->tv_nsec / 1000000);
}

json_t *trap_facts(const struct trap *trap, const struct directory *directory)
{
    const struct topology_node *node = directory_origin(directory, &trap->sender, NULL).node;
    json_t *facts = json_object();

    put_text(facts, "time", time_text(&trap->received).text);
    if (trap->kind != NOTIFICATION_KINDS)
        put_text(facts, "notification", notification_types[trap->kind].name);
    put_text(facts, "oid", trap->oid.text);
    put_text(facts, "from", snmp_endpoint_text(&trap->sender).text);
    put_text(facts, "node", node ? node->name : NULL);
    put_number(facts, "uptime", trap->up_time);
    if (trap->names_tunnel)
        json_object_set_new(facts, "tunnel", tunnel_facts(trap, directory));
    put_enum(facts, "admin_status", &mpls_tunnel_table, TUNNEL_ADMIN_STATUS, trap->admin_status);
    put_enum(facts, "oper_status", &mpls_tunnel_table, TUNNEL_OPER_STATUS, trap->oper_status);
    put_cause(facts, "error", &trap->cause, directory);
    put_cause(facts, "later_error", &trap->later, directory);
    put_text(facts, "first_cross_connect", trap->cross_connects[0].text);
    put_text(facts, "last_cross_connect", trap->cross_connects[1].text);
    put_number(facts, "bundle", trap->bundle);
    put_text(facts, "mismatch", trap->mismatch.text);
    put_number(facts, "if_index", trap->if_index);
    put_text(facts, "fetch_error", trap->unasked.text);
    return facts;
}

static const char *text_at(const json_t *facts, const char *key)
{
    return json_string_value(json_object_get(facts, key));
}

static const char *either(const json_t *facts, const char *key, const char *otherwise)
{
    return text_at(facts, key) ? text_at(facts, key) : text_at(facts, otherwise);
}

static void print_tunnel(FILE *file, const struct trap *trap, const json_t *tunnel)
{
    const char *name = text_at(tunnel, "name");

    if (!tunnel) {
        fputs("a tunnel that it does not name", file);
        return;
    }
    if (name)
        fprintf(file, "tunnel %s (ID %u, ", name, trap->index.tunnel_id);
    else
        fprintf(file, "tunnel %u (", trap->index.tunnel_id);
    if (trap->index.instance)
        fprintf(file, "LSP %u, ", trap->index.instance);
    fprintf(file, "%s to %s)", either(tunnel, "ingress_node", "ingress"),
            either(tunnel, "egress_node", "egress"));
}

static void print_outcome(FILE *file, const struct trap *trap, const json_t *facts)
{
    const char *status = text_at(facts, "oper_status");

    if (trap->kind == MPLS_TUNNEL_REROUTED)
        fputs(" was rerouted", file);
    else if (trap->kind == MPLS_TUNNEL_REOPTIMIZED)
        fputs(" was reoptimized", file);
    else if (trap->kind == MPLS_TUNNEL_UP)
        fprintf(file, " is %s", status ? status : "up");
    else if (status && trap->oper_status.value != OPER_DOWN)
        fprintf(file, " is down, was %s", status);
    else
        fputs(" is down", file);
    if (trap->admin_status.known && trap->admin_status.value != ADMIN_STATUS_UP)
        fprintf(file, "; its admin status is %s", text_at(facts, "admin_status"));
}

/* "b (192.0.2.2)", or whichever of the two is known. */
static void print_detail(FILE *file, const char *title, const char *name, const char *address)
{
    if (name && address)
        fprintf(file, "    %-9s %s (%s)\n", title, name, address);
    else if (name || address)
        fprintf(file, "    %-9s %s\n", title, name ? name : address);
}

static void print_cause(FILE *file, const char *title, const json_t *cause)
{
    print_detail(file, title, text_at(cause, "cause"), NULL);
    print_detail(file, "reporter:", text_at(cause, "reporter_node"), text_at(cause, "reporter"));
    print_detail(file, "link:", text_at(cause, "link"), text_at(cause, "interface"));
    print_detail(file, "help:", text_at(cause, "help"), NULL);
}

static void print_cross_connects(FILE *file, const char *first, const char *last)
{
    if (first && last && strcmp(first, last) != 0)
        fprintf(file, ": cross-connects %s to %s", first, last);
    else if (first)
        fprintf(file, ": cross-connect %s", first);
}

static void print_words(FILE *file, const struct trap *trap, const json_t *facts)
{
    const char *name = either(facts, "notification", "oid");
    const bool is_about_tunnel =
        trap->kind != NOTIFICATION_KINDS && notification_types[trap->kind].subject == ABOUT_TUNNELS;

    fprintf(file, "%s %s from %s", text_at(facts, "time"),
            name ? name : "a notification of no type", either(facts, "node", "from"));
    if (is_about_tunnel || trap->names_tunnel) {
        fputs(": ", file);
        print_tunnel(file, trap, json_object_get(facts, "tunnel"));
    }
    if (is_about_tunnel)
        print_outcome(file, trap, facts);
    print_cross_connects(file, text_at(facts, "first_cross_connect"),
                         text_at(facts, "last_cross_connect"));
    if (trap->bundle.known)
        fprintf(file, ": ifIndex %u: %s", trap->bundle.value, trap->mismatch.text);
    if (trap->if_index.known)
        fprintf(file, ": ifIndex %u", trap->if_index.value);
    fputc('\n', file);
    print_cause(file, "cause:", json_object_get(facts, "error"));
    print_cause(file, "later:", json_object_get(facts, "later_error"));
    print_detail(file, "note:", text_at(facts, "fetch_error"), NULL);
}

bool trap_print(FILE *file, const struct trap *trap, const struct directory *directory)
{
    json_t *facts = trap_facts(trap, directory);

    if (!facts)
        return false;
    if (directory->options->json) {
        json_dumpf(facts, file, 0);
        fputc('\n', file);
    } else {
        print_words(file, trap, facts);
    }
    json_decref(facts);
    return fflush(file) == 0;
}
