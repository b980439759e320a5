#include "app/traps/receiver.h"

#include "app/traps/facts.h"
#include "app/traps/keyring.h"
#include "app/traps/print.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

/* In a storm, notifications go without their details before they wait without bound. */
enum { MOST_QUESTIONS_TO_ONE = 128, MOST_QUESTIONS = 1024 };

struct waiting {
    TAILQ_ENTRY(waiting) queue;
    struct trap trap;
    struct snmp_endpoint agent;
    int request; /* the ID of the question that it waits for, or 0 */
};

struct receiver {
    struct event_base *base;
    const struct directory *directory;
    struct snmp_socket *listener;
    struct snmp_socket *askers[ADDRESS_IPV6 + 1]; /* by address family, opened when needed */
    struct hook *hook;
    TAILQ_HEAD(, waiting) queue; /* of those whose agents have yet to answer, oldest first */
    uint64_t taken;
    bool told_of_stranger, told_of_refusal, output_failed;

    struct keyring keyring;
    struct snmp_follower follower;
    const struct credentials *signer; /* of the SNMPv3 message in hand */
};

static bool has_enough(const struct receiver *receiver)
{
    uint64_t count = receiver->directory->options->count;

    return count != 0 && receiver->taken >= count;
}

static void pass_on(struct receiver *receiver, struct waiting *item)
{
    if (item->request)
        item->trap.unasked = phrase("the agent's answer was not waited for");
    if (!receiver->output_failed && !trap_print(stdout, &item->trap, receiver->directory)) {
        fprintf(stderr, "gmplsctl traps: cannot write the output: %s\n", strerror(errno));
        receiver->output_failed = true;
    }
    if (receiver->hook)
        hook_run(receiver->hook, trap_facts(&item->trap, receiver->directory));
    TAILQ_REMOVE(&receiver->queue, item, queue);
    free(item);
}

static bool is_same_tunnel(const struct waiting *a, const struct waiting *b)
{
    return snmp_endpoint_equal(&a->agent, &b->agent) &&
           memcmp(&a->trap.index, &b->trap.index, sizeof a->trap.index) == 0;
}

/* Nothing waits for another, so older news of the same tunnel goes first as it is. */
static void finish(struct receiver *receiver, struct waiting *item)
{
    for (struct waiting *older = TAILQ_FIRST(&receiver->queue), *next; older != item;
         older = next) {
        next = TAILQ_NEXT(older, queue);
        if (is_same_tunnel(older, item))
            pass_on(receiver, older);
    }
    item->request = 0;
    pass_on(receiver, item);
    if (receiver->output_failed || (has_enough(receiver) && TAILQ_EMPTY(&receiver->queue)))
        event_base_loopbreak(receiver->base);
}

static int on_answer(int operation, netsnmp_session *session, int request, netsnmp_pdu *pdu,
                     void *context)
{
    struct receiver *receiver = context;
    struct waiting *item = TAILQ_FIRST(&receiver->queue);
    bool answered =
        operation == NETSNMP_CALLBACK_OP_RECEIVED_MESSAGE && pdu->command == SNMP_MSG_RESPONSE;

    (void)session;
    if (request == 0 || (!answered && operation != NETSNMP_CALLBACK_OP_TIMED_OUT &&
                         operation != NETSNMP_CALLBACK_OP_SEND_FAILED))
        return 1;
    while (item && item->request != request)
        item = TAILQ_NEXT(item, queue);
    if (!item)
        return 1;
    if (answered)
        trap_take_answer(&item->trap, pdu);
    else
        item->trap.unasked = phrase("no answer from %s; check its address and %s",
                                    snmp_endpoint_text(&item->agent).text,
                                    pdu->version == SNMP_VERSION_3 ? "user" : "read community");
    finish(receiver, item);
    return 1;
}

/* NULL when out of memory. */
static netsnmp_pdu *question_for(const struct receiver *receiver, const struct trap *trap,
                                 const struct origin *origin)
{
    netsnmp_pdu *pdu = trap_question(trap);

    if (pdu && (origin->user ? credentials_install(receiver->signer, &trap->engine) &&
                                   pdu_set_user(pdu, origin->user, &trap->engine, &trap->engine)
                             : pdu_set_community(pdu, origin->community)))
        return pdu;
    snmp_free_pdu(pdu);
    return NULL;
}

/* A silent agent must not use up the questions that are for the others. */
static bool may_ask(const struct receiver *receiver, const struct snmp_endpoint *agent)
{
    const struct waiting *item;
    size_t all = 0, to_agent = 0;

    TAILQ_FOREACH(item, &receiver->queue, queue) {
        all++;
        to_agent += snmp_endpoint_equal(&item->agent, agent);
    }
    return all < MOST_QUESTIONS && to_agent < MOST_QUESTIONS_TO_ONE;
}

static void ask(struct receiver *receiver, struct waiting *item)
{
    /* Some senders of informs name our engine as the context, and so keep their own unknown. */
    const bool can_sign = item->trap.engine.length && !usm_is_local(&item->trap.engine);
    const struct origin origin = directory_origin(receiver->directory, &item->trap,
                                                  can_sign ? receiver->signer->user->name : NULL);
    const struct snmp_socket_options options = {receiver->base, origin.agent, .receive = on_answer,
                                                receiver, .retries = 1};
    struct snmp_socket **asker = &receiver->askers[origin.agent.address.family];
    netsnmp_pdu *question;

    if ((!origin.community && !origin.user) || !item->trap.names_tunnel)
        return;
    item->agent = origin.agent;
    if (!may_ask(receiver, &origin.agent)) {
        item->trap.unasked = phrase("too many notifications came at once to ask about each");
        return;
    }
    if (!*asker)
        *asker = snmp_socket_open(&options, &item->trap.unasked);
    question = *asker ? question_for(receiver, &item->trap, &origin) : NULL;
    item->request = question ? snmp_socket_send(*asker, question, &origin.agent) : 0;
    if (!item->request && *asker)
        item->trap.unasked =
            phrase("cannot ask %s: %s", snmp_endpoint_text(&origin.agent).text, strerror(errno));
}

/* The library needs a user's keys for each engine, and a trap's sender may be any engine. */
static bool introduce_signer(struct snmp_follower *follower, const struct usm_header *header)
{
    struct receiver *receiver = CONTAINER_OF(follower, struct receiver, follower);

    receiver->signer = NULL;
    if (header->engine.length && header->reportable == usm_is_local(&header->engine))
        receiver->signer = keyring_signer(&receiver->keyring, header);
    if (receiver->signer)
        credentials_install(receiver->signer, &header->engine);
    return false;
}

static void tell_of_refusal(void *context, const netsnmp_pdu *pdu, const char *why)
{
    struct receiver *receiver = context;
    const struct snmp_endpoint sender = pdu_sender(pdu);

    if (!receiver->told_of_refusal)
        fprintf(stderr,
                "gmplsctl traps: ignoring SNMPv3 notifications such as one from %s: %s; give its "
                "user and secrets in a network file, with -c\n",
                snmp_endpoint_text(&sender).text, why);
    receiver->told_of_refusal = true;
}

static bool is_signed(struct receiver *receiver, const netsnmp_pdu *pdu)
{
    if (receiver->signer && pdu->securityLevel == usm_level(receiver->signer->user))
        return true;
    tell_of_refusal(receiver, pdu, "it is less well protected than its user should be");
    return false;
}

static bool is_welcome(struct receiver *receiver, const netsnmp_pdu *pdu)
{
    const char *community = receiver->directory->options->community;
    struct snmp_endpoint sender = pdu_sender(pdu);

    if (pdu->version == SNMP_VERSION_3)
        return is_signed(receiver, pdu);
    if (!community || pdu_has_community(pdu, community))
        return true;
    if (!receiver->told_of_stranger)
        fprintf(stderr,
                "gmplsctl traps: ignoring notifications with another community, such as one from "
                "%s\n",
                snmp_endpoint_text(&sender).text);
    receiver->told_of_stranger = true;
    return false;
}

static int on_notification(int operation, netsnmp_session *session, int request, netsnmp_pdu *pdu,
                           void *context)
{
    struct receiver *receiver = context;
    struct waiting *item;
    struct trap trap;

    (void)session, (void)request;
    if (operation != NETSNMP_CALLBACK_OP_RECEIVED_MESSAGE || has_enough(receiver) ||
        !trap_read(pdu, &trap) || !is_welcome(receiver, pdu))
        return 1;
    item = calloc(1, sizeof(*item));
    if (!item) {
        fputs("gmplsctl traps: out of memory; a notification is lost\n", stderr);
        return 1;
    }
    if (pdu->command == SNMP_MSG_INFORM)
        snmp_socket_respond(receiver->listener, pdu, SNMP_ERR_NOERROR, 0);
    item->trap = trap;
    ask(receiver, item);
    TAILQ_INSERT_TAIL(&receiver->queue, item, queue);
    receiver->taken++;
    if (!item->request)
        finish(receiver, item);
    return 1;
}

struct receiver *receiver_open(struct event_base *base, const struct directory *directory,
                               struct hook *hook, struct phrase *why)
{
    struct receiver *receiver = calloc(1, sizeof(*receiver));
    const struct snmp_socket_options options = {
        base,     directory->options->listen, .listens = true, on_notification,
        receiver, .refused = tell_of_refusal};
    const struct engine_id engine = engine_id_random();

    if (!receiver) {
        *why = phrase("out of memory");
        return NULL;
    }
    receiver->base = base;
    receiver->directory = directory;
    receiver->hook = hook;
    TAILQ_INIT(&receiver->queue);
    library_start(LIBRARY_FOR_RECEIVER);
    usm_become(&engine, 1);
    *why = phrase("out of memory");
    if (keyring_fill(&receiver->keyring, directory->network))
        receiver->listener = snmp_socket_open(&options, why);
    if (receiver->listener) {
        receiver->follower.preview = introduce_signer;
        snmp_socket_follow(receiver->listener, &receiver->follower);
        return receiver;
    }
    receiver_close(receiver);
    return NULL;
}

bool receiver_close(struct receiver *receiver)
{
    bool written;

    for (struct waiting *item = TAILQ_FIRST(&receiver->queue), *next; item; item = next) {
        next = TAILQ_NEXT(item, queue);
        pass_on(receiver, item);
    }
    written = !receiver->output_failed;
    for (size_t i = 0; i < COUNT_OF(receiver->askers); i++)
        snmp_socket_close(receiver->askers[i]);
    snmp_socket_close(receiver->listener);
    keyring_clear(&receiver->keyring);
    free(receiver);
    return written;
}
