#include "mib/snmp/informer.h"

#include "mib/notifier.h"

#include <errno.h>
#include <event2/event.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The first in the queue is the one under way. */
struct informer {
    const struct target *target;
    struct snmp_follower follower;
    struct event *timer;
    struct notification_queue queue;
    size_t queued;

    uint32_t attempts;
    long request_id; /* the same in every attempt, so that a late answer counts */
    long message_id; /* of the latest message */
    enum { STEP_INFORM, STEP_DISCOVER, STEP_INFORM_AGAIN } step;
    struct phrase trouble;
    uint64_t lost; /* since the last one that was acknowledged */

    struct credentials credentials;
    struct engine_id engine; /* the receiver's, once it has been discovered */
};

static void wake_in(struct informer *informer, usec delay)
{
    event_add(informer->timer, &(struct timeval){delay / SECOND, delay % SECOND});
}

static void transmit(struct informer *informer, netsnmp_pdu *pdu)
{
    const struct target *target = informer->target;

    if (pdu) {
        informer->message_id = pdu->msgid;
        /* The library then listens for an answer for that many seconds. */
        pdu->flags |= UCD_MSG_FLAG_PDU_TIMEOUT;
        pdu->time = (u_long)(target->receiver->timeout / SECOND + 1);
    }
    if (!pdu || snmp_socket_send(target->socket, pdu, &target->endpoint) == 0)
        informer->trouble = phrase("%s", strerror(errno));
}

static void send_inform(struct informer *informer)
{
    netsnmp_pdu *pdu = target_pdu(informer->target, &TAILQ_FIRST(&informer->queue)->notification,
                                  &informer->engine);

    if (pdu)
        pdu->reqid = informer->request_id;
    transmit(informer, pdu);
}

static void lose(struct informer *informer, const struct notification *notification,
                 const char *why)
{
    if (informer->lost++ == 0)
        node_log(informer->target->node, LEVEL_WARNING,
                 "gave up informing %s of %s: %s; check that receiver and its entry under traps",
                 snmp_endpoint_text(&informer->target->endpoint).text,
                 notification_types[notification->kind].name, why);
}

static void remove_first(struct informer *informer)
{
    struct queued_notification *first = TAILQ_FIRST(&informer->queue);

    TAILQ_REMOVE(&informer->queue, first, queue);
    free(first);
    informer->queued--;
    informer->attempts = 0;
}

static void attempt(evutil_socket_t descriptor, short what, void *context)
{
    struct informer *informer = context;
    const struct trap_receiver *receiver = informer->target->receiver;
    /* A receiver that has restarted may have a new engine ID, and does have a new clock. */
    const bool discovers = receiver->user && (informer->attempts > 0 || informer->lost > 0 ||
                                              !informer->engine.length);

    (void)descriptor, (void)what;
    if (informer->attempts > receiver->retries) {
        lose(informer, &TAILQ_FIRST(&informer->queue)->notification, informer->trouble.text);
        remove_first(informer);
    }
    if (informer->queued == 0)
        return;
    if (informer->attempts++ == 0)
        informer->request_id = snmp_get_next_reqid();
    informer->trouble = phrase("no answer");
    informer->step = discovers ? STEP_DISCOVER : STEP_INFORM;
    wake_in(informer, receiver->timeout);
    if (discovers)
        transmit(informer, usm_discovery_request());
    else
        send_inform(informer);
}

static void forget_engine(struct informer *informer)
{
    if (informer->engine.length)
        usm_remove(informer->credentials.user, &informer->engine);
    informer->engine.length = 0;
}

/* The library would refuse the report, which comes from an engine that it does not know yet. */
static bool take_discovery(struct snmp_follower *follower, const struct usm_header *header)
{
    struct informer *informer = CONTAINER_OF(follower, struct informer, follower);

    if (!informer->attempts || informer->step != STEP_DISCOVER || header->reportable ||
        header->message_id != informer->message_id || !header->engine.length)
        return false;
    if (usm_is_local(&header->engine)) {
        informer->trouble = phrase("it has this node's own engine ID");
        return true;
    }
    if (!engine_id_equal(&informer->engine, &header->engine))
        forget_engine(informer);
    if (credentials_install(&informer->credentials, &header->engine)) {
        informer->engine = header->engine;
        informer->step = STEP_INFORM;
        usm_set_clock(&header->engine, header->boots, header->time);
        send_inform(informer);
    }
    return true;
}

static void take_report(struct informer *informer, netsnmp_pdu *report)
{
    const int error = snmpv3_get_report_type(report);

    informer->trouble = phrase("it reports that %s",
                               usm_fault(error) ? usm_fault(error) : "it refused the message");
    /* RFC 3414 section 4: an engine may keep its clock for this, the authenticated, report. */
    if (error == SNMPERR_NOT_IN_TIME_WINDOW && informer->step == STEP_INFORM) {
        informer->step = STEP_INFORM_AGAIN;
        send_inform(informer);
    }
}

static void note_delivery(struct informer *informer)
{
    if (informer->lost)
        node_log(informer->target->node, LEVEL_WARNING,
                 "%s acknowledges informs again; %" PRIu64 " did not reach it",
                 snmp_endpoint_text(&informer->target->endpoint).text, informer->lost);
    informer->lost = 0;
}

/* RFC 3412 section 7.2, step 12. The library holds a response to that only if it is SNMPv3. */
static bool is_secured_as_sent(const struct trap_receiver *receiver, const netsnmp_pdu *response)
{
    if (!receiver->user)
        return response->version == SNMP_VERSION_2c &&
               pdu_has_community(response, receiver->community);
    return response->version == SNMP_VERSION_3 &&
           response->securityLevel == usm_level(receiver->user);
}

static void take_answer(struct snmp_follower *follower, netsnmp_pdu *pdu)
{
    struct informer *informer = CONTAINER_OF(follower, struct informer, follower);

    if (informer->attempts == 0)
        return;
    if (pdu->command == SNMP_MSG_REPORT && pdu->msgid == informer->message_id)
        take_report(informer, pdu);
    if (pdu->command != SNMP_MSG_RESPONSE || pdu->reqid != informer->request_id ||
        !is_secured_as_sent(informer->target->receiver, pdu))
        return;
    /* RFC 3416 section 4.2.7: a receiver that answers with an error has not taken it. */
    if (pdu->errstat != SNMP_ERR_NOERROR)
        lose(informer, &TAILQ_FIRST(&informer->queue)->notification,
             phrase("it answers %s", snmp_errstring((int)pdu->errstat)).text);
    else
        note_delivery(informer);
    remove_first(informer);
    wake_in(informer, 0);
}

struct informer *informer_new(const struct target *target, struct event_base *base)
{
    const struct snmp_user *user = target->receiver->user;
    struct informer *informer = calloc(1, sizeof *informer);

    if (!informer)
        return NULL;
    informer->target = target;
    informer->follower = (struct snmp_follower){.preview = take_discovery, .answer = take_answer};
    informer->timer = evtimer_new(base, attempt, informer);
    TAILQ_INIT(&informer->queue);
    snmp_socket_follow(target->socket, &informer->follower);
    if (informer->timer && (!user || credentials_derive(&informer->credentials, user)))
        return informer;
    informer_free(informer);
    return NULL;
}

void informer_free(struct informer *informer)
{
    if (!informer)
        return;
    while (informer->queued)
        remove_first(informer);
    forget_engine(informer);
    snmp_socket_unfollow(&informer->follower);
    if (informer->timer)
        event_free(informer->timer);
    free(informer);
}

void informer_add(struct informer *informer, const struct notification *notification)
{
    struct queued_notification *item =
        informer->queued < NOTIFIER_MAX_QUEUED ? notification_copy(notification) : NULL;

    if (!item) {
        lose(informer, notification, "too many are waiting for it");
        return;
    }
    TAILQ_INSERT_TAIL(&informer->queue, item, queue);
    if (++informer->queued == 1)
        wake_in(informer, 0);
}

void informer_take_over(struct informer *informer, struct informer *former)
{
    const struct queued_notification *item;

    TAILQ_FOREACH(item, &former->queue, queue)
        if (target_may_see(informer->target, &item->notification))
            informer_add(informer, &item->notification);
    while (former->queued)
        remove_first(former);
}
