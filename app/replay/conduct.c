#include "app/replay/conduct.h"

#include "te/base/array.h"

#include <stdlib.h>

bool conduct_sends(const struct conduct *conduct, const struct recorded *message)
{
    return routers_same(conduct->routers, &conduct->self, &message->from);
}

bool conduct_receives(const struct conduct *conduct, const struct recorded *message)
{
    return routers_same(conduct->routers, &conduct->self, &message->to) &&
           !conduct_sends(conduct, message);
}

usec conduct_time(const struct conduct *conduct, const struct recorded *message)
{
    return message->captured.time - conduct->recording->messages[0]->captured.time;
}

/* The SESSION may come after the sender, and a Notify may have several. */
bool next_lsp_name(struct span objects, struct name_walk *walk)
{
    struct object object;

    if (!address_is_set(&walk->name.session.endpoint)) {
        if (!find_object(objects, CLASS_SESSION, &object))
            return false;
        walk->name.session = object.session;
    }
    while (next_object(&walk->rest, &object)) {
        if (object.status != OBJECT_KNOWN)
            continue;
        if (object.class_num == CLASS_SESSION)
            walk->name.session = object.session;
        if (object.class_num == CLASS_SENDER_TEMPLATE || object.class_num == CLASS_FILTER_SPEC) {
            walk->name.sender = object.sender;
            return true;
        }
    }
    return false;
}

struct phrase session_key_text(const struct session_key *key)
{
    return phrase("%s %u %s", address_text(&key->endpoint).text, key->tunnel_id,
                  address_text(&key->extended_id).text);
}

struct phrase lsp_name_key(const struct lsp_name *name)
{
    return phrase("%s %s %u", session_key_text(&name->session).text,
                  address_text(&name->sender.address).text, name->sender.lsp_id);
}

struct phrase captured_lsp_title(const struct captured_lsp *lsp)
{
    struct object object;

    find_object(lsp->path->shown.objects, CLASS_SESSION_ATTRIBUTE, &object);

    const struct phrase name = printable(object.attribute.name);
    return name.text[0] ? name : phrase("tunnel %u", lsp->name.session.tunnel_id);
}

void lifetime_note(struct lifetime *lifetime, usec time, bool up)
{
    if (up && lifetime->up == NEVER)
        lifetime->up = time;
    if (!up && lifetime->up != NEVER && lifetime->down == NEVER)
        lifetime->down = time;
}

struct captured_lsp *conduct_lsp(struct conduct *conduct, const struct lsp_name *name)
{
    size_t position;

    return memory_recall(&conduct->positions, lsp_name_key(name), &position, sizeof position)
               ? &conduct->lsps[position]
               : NULL;
}

enum role conduct_role(const struct conduct *conduct, const struct captured_lsp *lsp)
{
    if (!lsp->arrives)
        return ROLE_HEAD;
    return routers_same(conduct->routers, &conduct->self, &lsp->name.session.endpoint)
               ? ROLE_TAIL
               : ROLE_TRANSIT;
}

static struct captured_lsp *add_lsp(struct conduct *conduct, const struct recorded *path,
                                    const struct lsp_name *name)
{
    struct captured_lsp *lsps =
        array_with_room(conduct->lsps, conduct->lsp_count, &conduct->lsp_capacity, sizeof *lsps);

    if (!lsps)
        return NULL;
    conduct->lsps = lsps;
    memory_keep(&conduct->positions, lsp_name_key(name), &conduct->lsp_count,
                sizeof conduct->lsp_count);
    conduct->lsps[conduct->lsp_count] =
        (struct captured_lsp){.path = path, .name = *name, .lifetime = {NEVER, NEVER}};
    return &conduct->lsps[conduct->lsp_count++];
}

static bool read_path(struct conduct *conduct, const struct recorded *message)
{
    const bool leaves = conduct_sends(conduct, message);
    struct name_walk walk = {.rest = message->shown.objects};

    if (!recorded_is(message, MESSAGE_PATH) || !(leaves || conduct_receives(conduct, message)) ||
        !next_lsp_name(message->shown.objects, &walk))
        return true;

    struct captured_lsp *lsp = conduct_lsp(conduct, &walk.name);
    if (!lsp && !(lsp = add_lsp(conduct, message, &walk.name)))
        return false;
    lsp->leaves |= leaves;
    lsp->arrives |= !leaves;
    return true;
}

static bool ends_lsp(const struct recorded *message)
{
    struct object error;

    return recorded_is(message, MESSAGE_PATH_TEAR) || recorded_is(message, MESSAGE_RESV_TEAR) ||
           (recorded_is(message, MESSAGE_PATH_ERR) &&
            find_object(message->shown.objects, CLASS_ERROR_SPEC, &error) &&
            error.error.flags & ERROR_PATH_STATE_REMOVED);
}

/* An LSP is up when the router sends its Resv upstream or, at the head, gets it. */
static void read_fate(struct conduct *conduct, const struct recorded *message)
{
    const bool sent = conduct_sends(conduct, message);

    if (!sent && !conduct_receives(conduct, message))
        return;
    for (struct name_walk walk = {.rest = message->shown.objects};
         next_lsp_name(message->shown.objects, &walk);) {
        struct captured_lsp *lsp = conduct_lsp(conduct, &walk.name);
        if (lsp && recorded_is(message, MESSAGE_RESV) && sent == lsp->arrives)
            lifetime_note(&lsp->lifetime, conduct_time(conduct, message), true);
        else if (lsp && ends_lsp(message))
            lifetime_note(&lsp->lifetime, conduct_time(conduct, message), false);
    }
}

bool conduct_read(struct conduct *conduct)
{
    for (size_t i = 0; i < conduct->recording->count; i++)
        if (!read_path(conduct, conduct->recording->messages[i]))
            return false;
    for (size_t i = 0; i < conduct->recording->count; i++)
        read_fate(conduct, conduct->recording->messages[i]);
    return true;
}

void conduct_clear(struct conduct *conduct)
{
    free(conduct->lsps);
    memory_clear(&conduct->positions);
}
