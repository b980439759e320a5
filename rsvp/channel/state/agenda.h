/*
 * Timers for things of one kind that come by the million: half the size of a struct timer, and
 * made and cancelled in constant time. While a thing has no appointment, the same links can hold
 * it in a line.
 */
#pragma once

#include "te/node.h"

/* Embedded in its owner, which cancels it before freeing it. Zeroed, it is in no line or agenda. */
struct appointment {
    struct appointment *next, *previous;
    usec due;
};

/* First in, first out. It must not move once it is open. */
struct line {
    struct appointment ends;
};

void line_open(struct line *line);
void line_join(struct line *line, struct appointment *appointment);
void line_leave(struct appointment *appointment);
/* NULL if it is empty. */
struct appointment *line_first(const struct line *line);

enum { AGENDA_BUCKETS = 64 };

struct agenda {
    struct node *node;
    void (*keep)(struct appointment *appointment);
    struct timer timer; /* runs while there are appointments */
    size_t count;
    usec base;
    struct line buckets[AGENDA_BUCKETS], unsorted;
};

/* `keep` is called for each appointment when it is due, and has left the agenda. */
void agenda_open(struct agenda *agenda, struct node *node,
                 void (*keep)(struct appointment *appointment));
/* Makes the appointment, or moves it. It must not be in a line. */
void agenda_book(struct agenda *agenda, struct appointment *appointment, usec due);
void agenda_cancel(struct agenda *agenda, struct appointment *appointment);

/* Whether it is in an agenda or a line. */
static inline bool appointment_is_pending(const struct appointment *appointment)
{
    return appointment->next != NULL;
}
