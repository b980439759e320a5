/*
 * A radix heap. An appointment lies in the bucket of the highest bit in which its time differs from
 * `base`, so the lowest bucket in use has the earliest. When that one falls due, `base` moves up to
 * it and its bucket is sorted into lower ones, a slice at a time. Most appointments are cancelled
 * or moved before that, and are never sorted at all.
 */
#include "rsvp/channel/state/agenda.h"

enum { WORK_PER_TURN = 1024, WORK_OF_KEEPING = 32 };

void line_open(struct line *line)
{
    line->ends.next = line->ends.previous = &line->ends;
}

void line_join(struct line *line, struct appointment *appointment)
{
    appointment->next = &line->ends;
    appointment->previous = line->ends.previous;
    appointment->previous->next = line->ends.previous = appointment;
}

void line_leave(struct appointment *appointment)
{
    appointment->previous->next = appointment->next;
    appointment->next->previous = appointment->previous;
    appointment->next = appointment->previous = NULL;
}

struct appointment *line_first(const struct line *line)
{
    return line->ends.next != &line->ends ? line->ends.next : NULL;
}

/* A bucket's own `due` is no later than that of any appointment in it. */
static void sort(struct agenda *agenda, struct appointment *appointment)
{
    const usec due = appointment->due;
    const int highest_bit =
        due > agenda->base ? AGENDA_BUCKETS - __builtin_clzll((uint64_t)(due ^ agenda->base)) : 0;
    struct line *bucket = &agenda->buckets[highest_bit];

    if (!line_first(bucket) || due < bucket->ends.due)
        bucket->ends.due = due;
    line_join(bucket, appointment);
}

static struct line *lowest_bucket(struct agenda *agenda)
{
    struct line *bucket = agenda->buckets;

    while (!line_first(bucket))
        bucket++;
    return bucket;
}

static void spill(struct agenda *agenda, struct line *bucket)
{
    struct appointment *ends = &agenda->unsorted.ends;

    agenda->base = bucket->ends.due;
    *ends = bucket->ends;
    ends->next->previous = ends->previous->next = ends;
    line_open(bucket);
}

static void run(struct timer *timer)
{
    struct agenda *agenda = CONTAINER_OF(timer, struct agenda, timer);
    const usec now = node_now(agenda->node);
    usec delay = 0;

    for (unsigned work = 0; agenda->count > 0 && delay == 0 && work < WORK_PER_TURN; work++) {
        struct appointment *unsorted = line_first(&agenda->unsorted);
        struct appointment *due = line_first(agenda->buckets);
        if (unsorted) {
            line_leave(unsorted);
            sort(agenda, unsorted);
        } else if (due) {
            agenda_cancel(agenda, due);
            agenda->keep(due);
            work += WORK_OF_KEEPING;
        } else {
            struct line *bucket = lowest_bucket(agenda);
            if (bucket->ends.due <= now)
                spill(agenda, bucket);
            else
                delay = bucket->ends.due - now;
        }
    }
    if (agenda->count > 0)
        node_start_timer(agenda->node, timer, delay, run);
}

void agenda_open(struct agenda *agenda, struct node *node,
                 void (*keep)(struct appointment *appointment))
{
    *agenda = (struct agenda){.node = node, .keep = keep};
    for (size_t i = 0; i < AGENDA_BUCKETS; i++)
        line_open(&agenda->buckets[i]);
    line_open(&agenda->unsorted);
}

void agenda_book(struct agenda *agenda, struct appointment *appointment, usec due)
{
    if (appointment_is_pending(appointment))
        line_leave(appointment);
    else
        agenda->count++;
    appointment->due = due;
    sort(agenda, appointment);
    if (!timer_is_running(&agenda->timer) || due < agenda->timer.due)
        node_start_timer(agenda->node, &agenda->timer, due - node_now(agenda->node), run);
}

void agenda_cancel(struct agenda *agenda, struct appointment *appointment)
{
    if (!appointment_is_pending(appointment))
        return;
    line_leave(appointment);
    if (--agenda->count == 0)
        node_stop_timer(agenda->node, &agenda->timer);
}
