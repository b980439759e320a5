/*
 * The trap receiver of a simulation. Each notification is made into the agent's own PDU and read as
 * `gmplsctl traps` reads it, which then asks the node's MIB for the name and the error row.
 */
#include "app/control/describe.h"
#include "app/scenario/play.h"
#include "app/traps/facts.h"
#include "mib/snmp/target.h"
#include "te/base/array.h"

static bool answer(const struct node *node, netsnmp_pdu *question)
{
    for (netsnmp_variable_list *each = question->variables; each; each = each->next_variable) {
        struct mib_binding binding = {0};
        oid_from_library(&binding.name, each->name, each->name_length);
        if (mib_get(&(struct mib_view){.node = node}, &binding) != MIB_OK)
            each->type = SNMP_NOSUCHINSTANCE;
        else if (!variable_assign(each, &binding))
            return false;
    }
    question->errstat = SNMP_ERR_NOERROR;
    return true;
}

/* False when out of memory. */
static bool receive(const struct node *node, const struct notification *notification,
                    struct trap *trap)
{
    const struct target target = {.node = node,
                                  .receiver = &(struct trap_receiver){.community = "sim"}};
    netsnmp_pdu *pdu = target_pdu(&target, notification, NULL);
    netsnmp_pdu *question = pdu && trap_read(pdu, trap) ? trap_question(trap) : NULL;
    const bool answered = question && answer(node, question);

    if (answered)
        trap_take_answer(trap, question);
    snmp_free_pdu(question);
    snmp_free_pdu(pdu);
    return answered;
}

static bool remember(struct play *play, const struct node *node, const struct trap *trap,
                     const struct directory *directory)
{
    const struct topology *topology = node->topology;
    const struct cause *cause = &trap->cause;
    const struct address ingress = directory_lsr(directory, trap->index.ingress);
    const struct link_end *end =
        cause->names_interface ? topology_end_at(topology, &cause->interface) : NULL;
    struct heard_trap *traps =
        array_with_room(play->traps, play->trap_count, &play->trap_capacity, sizeof *traps);

    if (!traps)
        return false;
    play->traps = traps;
    play->traps[play->trap_count++] =
        (struct heard_trap){.time = node_now(node),
                            .node = node->self,
                            .head = topology_node_at(topology, &ingress),
                            .reporter = topology_node_at(topology, &cause->reporter),
                            .link = end ? end->link : NULL,
                            .kind = trap->kind,
                            .tunnel_id = (uint16_t)trap->index.tunnel_id,
                            .value = (uint16_t)cause->subcode.value,
                            .type = (uint8_t)cause->type.value,
                            .code = (uint8_t)cause->code.value};
    return true;
}

/* "Notify Error / LSP Locally Failed (25/11), reported by b on link b-c". */
static json_t *cause_words(const json_t *error)
{
    const char *cause = json_string_value(json_object_get(error, "cause"));
    const char *reporter = json_string_value(json_object_get(error, "reporter_node"));
    const char *link = json_string_value(json_object_get(error, "link"));

    if (!cause)
        return NULL;
    return json_sprintf("%s%s%s%s%s", cause, reporter ? ", reported by " : "",
                        reporter ? reporter : "", link ? " on link " : "", link ? link : "");
}

static const struct traps_options no_options;

void hear_notification(struct notifier *notifier, const struct notification *notification)
{
    struct play *play = CONTAINER_OF(notifier, struct player, notifier)->play;
    const struct node *node = notifier->node;
    const struct directory directory = {.options = &no_options, .network = play->scenario->network};
    struct trap trap;

    if (!receive(node, notification, &trap) || !remember(play, node, &trap, &directory)) {
        play->out_of_memory = true;
        return;
    }
    if (trap.index.instance != 0 && !play->audience.wants_all_traps)
        return;
    json_t *facts = trap_facts(&trap, &directory);
    json_t *record = facts ? play_record(play, "trap") : NULL;

    json_object_del(facts, "from");
    record_set(record, "node", json_string(node->self->name));
    json_object_update_missing(record, facts);
    record_set(record, "text", cause_words(json_object_get(facts, "error")));
    json_decref(facts);
    play_tell(play, record);
}
