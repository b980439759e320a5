/* What the files of the runner share. */
#pragma once

#include "sim/probe/probe.h"

enum { PROBE_MAX_CHANNELS = 32 };

/* What one of the probe's neighbours knows of one address of the router. */
struct probe_channel {
    enum probe_side side;
    struct address local, remote;
    uint32_t instance, router_instance;
    uint8_t flags; /* of the last header that a step sent, which routine answers keep to */
};

/* The script that is running. */
struct run {
    struct probe_result *result;
    struct scene scene;
    usec start;
    struct probe_channel *channels[SIDES];
    bool stops_hellos; /* on the upstream channel */
    bool stops_acks;
    bool cleaning_up;
    size_t window; /* the first message that an expectation may look at */
    size_t sent;   /* 1 more than the position of the message to repeat, or 0 */
    usec every;    /* 0 if it is repeated only while an answer is overdue */
    usec sent_at;  /* the last time */
    struct writer bundled;
    uint8_t bundled_bytes[MESSAGE_MAX_SIZE];
};

struct probe {
    const struct case_library *library;
    struct probe_target target;
    struct probe_timing timing;
    struct probe_port port;
    struct scene_numbers numbers; /* for the next run */
    uint32_t next_instance;
    struct probe_channel channels[PROBE_MAX_CHANNELS];
    size_t channel_count;
    struct run *run; /* NULL between scripts */
    struct probe_result **results;
    size_t result_count;
    size_t warm_from; /* first LSPs among earlier results were before the router came back */
    enum { ROUTER_UNHEARD, ROUTER_ALIVE, ROUTER_LOST } life;
};

static inline usec probe_now(const struct probe *probe)
{
    return probe->port.now(probe->port.context);
}

/* neighbor.c */

/* When the table is full, the last is used again. */
struct probe_channel *channel_for(struct probe *probe, enum probe_side side,
                                  const struct address *local, const struct address *remote);
void channel_restart(struct probe *probe, struct probe_channel *channel);
/* The only way out: it addresses the packet, and refuses any address that is not the router's. */
bool probe_transmit(struct probe *probe, const struct probe_channel *channel, struct packet packet,
                    enum message_part part, struct phrase *why);

/* steps.c */

/* Runs the script of probe->run up to its first failure, and sets the verdict. */
void run_steps(struct probe *probe);
/* Waits for a packet, repeating the last step's message if that is due. False for an interrupt. */
bool await_packet(struct probe *probe, usec deadline, bool overdue_repeats);

/* expectation.c */

/* Fills in the check. The steps are an expectation and its alternatives. */
enum verdict await_one_of(struct probe *probe, const struct step *const *steps, size_t count,
                          struct check *check);
enum verdict await_none(struct probe *probe, const struct step *step, struct check *check);

/* clean_up.c */

void clean_up_case(struct probe *probe);
