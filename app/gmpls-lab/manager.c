#include "app/gmpls-lab/manager.h"

#include "mib/browse.h"
#include "mib/snmp/library.h"
#include "mib/tables/tables.h"

#include <stdlib.h>
#include <string.h>

struct manager {
    void *session;
};

struct manager *manager_open(const char *agent, const char *community, struct phrase *why)
{
    struct manager *manager = calloc(1, sizeof *manager);
    netsnmp_session settings;

    *why = phrase("cannot open an SNMP session to %s", agent);
    if (!manager)
        return NULL;
    library_start(LIBRARY_FOR_RECEIVER);
    snmp_sess_init(&settings);
    settings.version = SNMP_VERSION_2c;
    settings.peername = (char *)agent;
    settings.community = (u_char *)community;
    settings.community_len = strlen(community);
    manager->session = snmp_sess_open(&settings);
    if (manager->session)
        return manager;
    manager_close(manager);
    return NULL;
}

void manager_close(struct manager *manager)
{
    if (!manager)
        return;
    if (manager->session)
        snmp_sess_close(manager->session);
    free(manager);
}

/* Fills in the name of the instance, and gives the column's syntax. NULL if there is none. */
static const struct mib_syntax *look_up(const char *name, const struct mib_index *index,
                                        struct mib_binding *binding)
{
    for (const struct mib_table *const *table = mib_tables; *table; table++) {
        for (size_t i = 0; i < (*table)->columns.count; i++) {
            const struct mib_column *column = &(*table)->columns.items[i];
            if (strcmp(column->name, name) == 0) {
                mib_instance_oid(*table, column->number, index, &binding->name);
                return &column->syntax;
            }
        }
    }
    return NULL;
}

static bool interpret(const netsnmp_variable_list *variable, const struct mib_syntax *syntax,
                      struct reading *reading)
{
    if (!variable || variable->type != syntax->tag)
        return false;
    const struct mib_value value = syntax->tag == TAG_OCTETS
                                       ? mib_bytes(variable->val.string, variable->val_len)
                                       : mib_number((uint32_t)*variable->val.integer);

    *reading = (struct reading){value.number, address_from_bytes(value.borrowed, value.length),
                                mib_value_words(syntax, &value)};
    return true;
}

bool manager_get(struct manager *manager, const char *column, const struct mib_index *index,
                 struct reading *reading, struct phrase *why)
{
    struct mib_binding binding = {0};
    const struct mib_syntax *syntax = look_up(column, index, &binding);
    netsnmp_pdu *request = snmp_pdu_create(SNMP_MSG_GET);
    netsnmp_pdu *response = NULL;

    *why = phrase("the agent gave no %s.%s", column, mib_dotted(index->parts, index->length).text);
    if (!syntax || !request || !pdu_add_binding(request, &binding)) {
        snmp_free_pdu(request);
        return false;
    }
    const bool got =
        snmp_sess_synch_response(manager->session, request, &response) == STAT_SUCCESS &&
        interpret(response->variables, syntax, reading);

    snmp_free_pdu(response);
    return got;
}
