#include "app/traps/print.h"

#include "app/traps/facts.h"

#include <string.h>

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
    const char *help = text_at(cause, "help"), *remedy = text_at(cause, "remedy");

    print_detail(file, title, text_at(cause, "cause"), NULL);
    print_detail(file, "reporter:", text_at(cause, "reporter_node"), text_at(cause, "reporter"));
    print_detail(file, "link:", text_at(cause, "link"), text_at(cause, "interface"));
    print_detail(file, "help:", help, NULL);
    if (remedy && !(help && strstr(help, remedy)))
        print_detail(file, "remedy:", remedy, NULL);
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
    if (!text_at(facts, "node") && text_at(facts, "agent_address"))
        fprintf(file, " for %s", text_at(facts, "agent_address"));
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
