#include "app/traps/facts.h"

#include "app/traps/meaning.h"
#include "mib/tables/tables.h"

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
    const struct topology_node *node = directory_node(directory, address);

    if (address_is_set(address))
        put_text(object, key, address_text(address).text);
    put_text(object, phrase("%s_node", key).text, node ? node->name : NULL);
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

static void put_cause(json_t *object, const char *key, const struct cause *cause,
                      const struct directory *directory)
{
    const struct topology_node *reporter = directory_node(directory, &cause->reporter);
    const struct meaning meaning = cause_meaning(cause, reporter && !reporter->external);
    json_t *facts = json_object();

    put_enum(facts, "type", &error_table, ERROR_TYPE, cause->type);
    put_number(facts, "code", cause->code);
    put_number(facts, "subcode", cause->subcode);
    put_text(facts, "cause", meaning.words.text);
    put_text(facts, "reporter", cause->reporter_name.text);
    put_node(facts, "reporter", directory, &cause->reporter);
    if (cause->names_interface) {
        put_text(facts, "interface", hop_text(&cause->interface).text);
        put_text(facts, "link", directory_link(directory, &cause->interface));
    }
    put_text(facts, "help", cause->help.text);
    put_text(facts, "remedy", meaning.remedy);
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
    const struct topology_node *node = directory_origin(directory, trap, NULL).node;
    json_t *facts = json_object();

    put_text(facts, "time", time_text(&trap->received).text);
    if (trap->kind != NOTIFICATION_KINDS)
        put_text(facts, "notification", notification_types[trap->kind].name);
    put_text(facts, "oid", trap->oid.text);
    put_text(facts, "from", snmp_endpoint_text(&trap->sender).text);
    if (address_is_set(&trap->agent_address))
        put_text(facts, "agent_address", address_text(&trap->agent_address).text);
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
