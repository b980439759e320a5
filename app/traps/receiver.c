#include "app/traps/receiver.h"

#include "app/traps/print.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

/* In a storm, notifications go without their details before they wait without bound. */
enum { MOST_QUESTIONS = 128, MOST_WAITING = 4096 };

struct waiting {
    STAILQ_ENTRY(waiting) queue;
    struct trap trap;
    struct snmp_endpoint agent;
    int request; /* the ID of the question that it waits for, or 0 */
};

struct receiver {
    struct event_base *base;
    const struct directory *directory;
    struct snmp_socket *listener;
    struct snmp_socket *askers[ADDRESS_IPV6 + 1]; /* by address family, opened when needed */
    STAILQ_HEAD(, waiting) queue;
    size_t waiting, questions;
    uint64_t taken;
    bool told_of_stranger, output_failed;
};

static bool has_enough(const struct receiver *receiver)
{
    uint64_t count = receiver->directory->options->count;

    return count != 0 && receiver->taken >= count;
}

static void print_first(struct receiver *receiver)
{
    struct waiting *first = STAILQ_FIRST(&receiver->queue);

    if (first->request) {
        first->trap.unasked = phrase("the agent's answer was not waited for");
        receiver->questions--;
    }
    if (!receiver->output_failed && !trap_print(stdout, &first->trap, receiver->directory)) {
        fprintf(stderr, "gmplsctl traps: cannot write the output: %s\n", strerror(errno));
        receiver->output_failed = true;
    }
    STAILQ_REMOVE_HEAD(&receiver->queue, queue);
    receiver->waiting--;
    free(first);
}

static void print_ready(struct receiver *receiver)
{
    while (receiver->waiting > MOST_WAITING ||
           (receiver->waiting && STAILQ_FIRST(&receiver->queue)->request == 0))
        print_first(receiver);
    if (receiver->output_failed || (has_enough(receiver) && receiver->waiting == 0))
        event_base_loopbreak(receiver->base);
}

static int on_answer(int operation, netsnmp_session *session, int request, netsnmp_pdu *pdu,
                     void *context)
{
    struct receiver *receiver = context;
    struct waiting *item = STAILQ_FIRST(&receiver->queue);
    bool answered =
        operation == NETSNMP_CALLBACK_OP_RECEIVED_MESSAGE && pdu->command == SNMP_MSG_RESPONSE;

    (void)session;
    if (request == 0 || (!answered && operation != NETSNMP_CALLBACK_OP_TIMED_OUT &&
                         operation != NETSNMP_CALLBACK_OP_SEND_FAILED))
        return 1;
    while (item && item->request != request)
        item = STAILQ_NEXT(item, queue);
    if (!item)
        return 1;
    if (answered)
        trap_take_answer(&item->trap, pdu);
    else
        item->trap.unasked = phrase("no answer from %s; check its address and read community",
                                    snmp_endpoint_text(&item->agent).text);
    item->request = 0;
    receiver->questions--;
    print_ready(receiver);
    return 1;
}

static void ask(struct receiver *receiver, struct waiting *item)
{
    const struct origin origin = directory_origin(receiver->directory, &item->trap.sender);
    const struct snmp_socket_options options = {receiver->base, origin.agent, .receive = on_answer,
                                                receiver};
    struct snmp_socket **asker = &receiver->askers[origin.agent.address.family];
    netsnmp_pdu *question;

    if (!origin.community || !item->trap.names_tunnel)
        return;
    if (receiver->questions >= MOST_QUESTIONS) {
        item->trap.unasked = phrase("too many notifications came at once to ask about each");
        return;
    }
    if (!*asker)
        *asker = snmp_socket_open(&options, &item->trap.unasked);
    question = *asker ? trap_question(&item->trap, origin.community) : NULL;
    item->agent = origin.agent;
    item->request = question ? snmp_socket_send(*asker, question, &origin.agent) : 0;
    if (item->request)
        receiver->questions++;
    else if (*asker)
        item->trap.unasked =
            phrase("cannot ask %s: %s", snmp_endpoint_text(&origin.agent).text, strerror(errno));
}

static bool is_welcome(struct receiver *receiver, const netsnmp_pdu *pdu)
{
    const char *community = receiver->directory->options->community;
    struct snmp_endpoint sender = pdu_sender(pdu);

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
        snmp_socket_respond(receiver->listener, pdu, SNMP_ERR_NOERROR);
    item->trap = trap;
    ask(receiver, item);
    STAILQ_INSERT_TAIL(&receiver->queue, item, queue);
    receiver->waiting++;
    receiver->taken++;
    print_ready(receiver);
    return 1;
}

struct receiver *receiver_open(struct event_base *base, const struct directory *directory,
                               struct phrase *why)
{
    struct receiver *receiver = calloc(1, sizeof(*receiver));
    const struct snmp_socket_options options = {base, directory->options->listen, .listens = true,
                                                on_notification, receiver};

    if (!receiver) {
        *why = phrase("out of memory");
        return NULL;
    }
    receiver->base = base;
    receiver->directory = directory;
    STAILQ_INIT(&receiver->queue);
    library_start(LIBRARY_FOR_RECEIVER);
    receiver->listener = snmp_socket_open(&options, why);
    if (receiver->listener)
        return receiver;
    receiver_close(receiver);
    return NULL;
}

bool receiver_close(struct receiver *receiver)
{
    bool written;

    while (receiver->waiting)
        print_first(receiver);
    written = !receiver->output_failed;
    for (size_t i = 0; i < COUNT_OF(receiver->askers); i++)
        snmp_socket_close(receiver->askers[i]);
    snmp_socket_close(receiver->listener);
    free(receiver);
    return written;
}
