#include "tests/rsvp/history/watch.h"

#include "tests/rsvp/history/cell.h"

#include <criterion/criterion.h>
#include <string.h>

#define LONGEST_DELAY (100 * MILLISECOND)

/* All of a tunnel's rows at a node. */
struct rows {
    const struct entry *head, *newly_down;
    bool any, up, deleting, dormant, revived;
    struct instances down;
};

static void find_fault(struct watch *watch, const struct entry_index *index, const char *what)
{
    const struct node *node = watch->notifier.node;

    if (!*watch->fault.text)
        watch->fault =
            phrase("at %.6f s, t%u (instance %u) at %s %s", (double)node_now(node) / SECOND,
                   index->tunnel_id - 1, index->instance, node->self->name, what);
}

static void take_cause(struct down_trap *trap, uint32_t column, const struct mib_value *value)
{
    const struct span octets = mib_value_octets(value);

    if (column == ERROR_TYPE)
        trap->type = value->number;
    else if (column == ERROR_CODE)
        trap->code = value->number;
    else if (column == ERROR_SUBCODE)
        trap->subcode = value->number;
    else if (column == ERROR_REPORTER)
        trap->reporter = address_from_bytes(octets.data, octets.length);
}

static void receive(struct notifier *notifier, const struct notification *notification)
{
    struct watch *watch = CONTAINER_OF(notifier, struct watch, notifier);
    struct down_trap trap = {.index = notification->index,
                             .generalized = notification->kind == GMPLS_TUNNEL_DOWN};

    if (!trap.generalized && notification->kind != MPLS_TUNNEL_DOWN)
        return;
    for (size_t i = 2; i < notification_types[notification->kind].object_count; i++) {
        struct mib_binding object;
        notification_object(notification, i, &object);
        take_cause(&trap, object.column->number, &object.value);
    }
    if (watch->sent_count == WATCH_MAX_TRAPS)
        cr_assert_fail("the watch is full");
    watch->sent[watch->sent_count++] = trap;
}

static void owe(struct watch *watch, const struct entry *entry)
{
    const struct mib_index index = entry_mib_index(&entry->index);
    struct down_trap trap = {
        .time = node_now(entry->node), .index = entry->index, .generalized = entry->generalized};

    for (uint32_t column = ERROR_TYPE; column <= ERROR_SUBCODE; column++) {
        const struct mib_value value = cell(entry->node, &error_table, column, &index);
        take_cause(&trap, column, &value);
    }
    if (trap.type == FAILURE_NONE ||
        cell(entry->node, &error_table, ERROR_HELP, &index).length == 0)
        find_fault(watch, &entry->index, "went down with no cause");
    if (watch->owed_count == WATCH_MAX_TRAPS)
        cr_assert_fail("the watch is full");
    watch->owed[watch->owed_count++] = trap;
}

static bool same_cause(const struct down_trap *a, const struct down_trap *b)
{
    return a->type == b->type && a->code == b->code && a->subcode == b->subcode &&
           address_equal(&a->reporter, &b->reporter);
}

static void pay(struct watch *watch, const struct down_trap *trap)
{
    struct down_trap *owed = watch->owed;
    const struct down_trap *end = owed + watch->owed_count;

    while (owed < end && entry_index_compare(&owed->index, &trap->index) != 0)
        owed++;
    if (owed == end) {
        find_fault(watch, &trap->index, "had a trap, and no transition to down for it");
        return;
    }
    if (owed->generalized != trap->generalized || (trap->generalized && !same_cause(owed, trap)))
        find_fault(watch, &trap->index,
                   phrase("had a trap with the cause %u %u/%u, and its row had %u %u/%u",
                          (unsigned)trap->type, (unsigned)trap->code, (unsigned)trap->subcode,
                          (unsigned)owed->type, (unsigned)owed->code, (unsigned)owed->subcode)
                       .text);
    memmove(owed, owed + 1, (size_t)(end - owed - 1) * sizeof *owed);
    watch->owed_count--;
}

/* A tunnel that is added as administratively down has left no other state. */
static void judge_head(struct watch *watch, struct tunnel_sight *sight, const struct entry *entry)
{
    const bool down = entry->status == OPER_DOWN;
    const bool born_down = !sight->known && entry_admin_status(entry) == ADMIN_STATUS_DOWN;

    if (down && entry->transitions != sight->transitions && !born_down)
        owe(watch, entry);
    *sight = (struct tunnel_sight){.known = true, .down = down, .transitions = entry->transitions};
}

/* Elsewhere a tunnel is up while any of its LSPs is, and its failed attempts are one event. */
static void judge_rest(struct watch *watch, uint32_t id, const struct rows *rows)
{
    struct tunnel_sight *sight = &watch->sights[id];
    const bool falls = !rows->up && rows->newly_down && !sight->down;

    if (falls)
        owe(watch, rows->newly_down);
    else if (sight->up && !rows->up && !rows->dormant)
        find_fault(watch, &(struct entry_index){.tunnel_id = id}, "is gone, and left no cause");
    sight->known = false;
    sight->down = rows->any && !rows->up && !rows->revived && (falls || sight->down);
    sight->up = rows->up && !rows->deleting;
    sight->down_rows = rows->down;
}

static bool was_down(const struct tunnel_sight *sight, const struct entry *entry)
{
    for (size_t i = 0; i < sight->down_rows.count; i++)
        if (sight->down_rows.items[i] == entry->index.instance)
            return true;
    return false;
}

static void gather(struct rows *rows, const struct tunnel_sight *sight, const struct entry *entry)
{
    rows->any = true;
    if (entry->tunnel) {
        rows->head = &entry->tunnel->entry;
        return;
    }
    rows->up |= entry->status == OPER_UP;
    rows->deleting |= (entry->lsp->admin_flags & ADMIN_DELETING) != 0;
    rows->dormant |= entry->status == OPER_DORMANT;
    rows->revived |= entry->status == OPER_DORMANT && was_down(sight, entry);
    if (entry->status != OPER_DOWN)
        return;
    if (rows->down.count == COUNT_OF(rows->down.items))
        cr_assert_fail("the watch is full");
    rows->down.items[rows->down.count++] = entry->index.instance;
    if (!was_down(sight, entry))
        rows->newly_down = entry;
}

/* Starts at the tunnel's first row, if it has one, and returns the row after its last. */
static const struct entry *judge(struct watch *watch, uint32_t id, const struct entry *entry)
{
    struct rows rows = {0};

    for (; entry && entry->index.tunnel_id == id; entry = entry_next(entry, false))
        gather(&rows, &watch->sights[id], entry);
    if (rows.any && id > watch->last_id)
        watch->last_id = id;
    if (rows.head)
        judge_head(watch, &watch->sights[id], rows.head);
    else
        judge_rest(watch, id, &rows);
    return entry;
}

/* Within one turn a tunnel may change twice, or get a second cause. */
static void look_early(struct observer *observer, const struct node_event *event)
{
    const struct entry_index first = {.tunnel_id =
                                          event->entry ? event->entry->index.tunnel_id : 0};

    if (event->type == EVENT_TUNNEL_UP || event->type == EVENT_TUNNEL_DOWN)
        judge(CONTAINER_OF(observer, struct watch, observer), first.tunnel_id,
              entry_from(event->entry->node, &first, false));
}

void watch_look(struct watch *watch)
{
    const struct node *node = watch->notifier.node;
    const struct entry *entry = entry_from(node, &(struct entry_index){0}, false);

    for (uint32_t id = 1; entry || id <= watch->last_id; id++)
        entry = judge(watch, id, entry);
    for (size_t i = 0; i < watch->sent_count; i++)
        pay(watch, &watch->sent[i]);
    watch->sent_count = 0;
    if (watch->owed_count > 0 && node_now(node) - watch->owed[0].time > LONGEST_DELAY)
        find_fault(watch, &watch->owed[0].index, "has gone down without a trap");
}

void watch_start(struct watch *watch, struct node *node)
{
    memset(watch->sights, 0, sizeof watch->sights);
    watch->owed_count = watch->sent_count = 0;
    notifier_start(&watch->notifier, node, receive);
    notifier_set_enabled(&watch->notifier, ABOUT_TUNNELS, true);
    watch->observer = (struct observer){.notice = look_early};
    node_observe(node, &watch->observer);
}

void watch_stop(struct watch *watch)
{
    node_unobserve(&watch->observer);
    notifier_stop(&watch->notifier);
}
