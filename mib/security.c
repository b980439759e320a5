#include "mib/security.h"

#include "mib/agent.h"

#include <bsd/stdlib.h>
#include <string.h>
#include <strings.h>

struct engine_id engine_id_random(void)
{
    /* Net-snmp's enterprise number, as in sysObjectID, and the format "octets". */
    enum { PREFIX = 5, RANDOM = 12 };
    struct engine_id id = {{0x80, 0x00, 0x1f, 0x88, 5}, PREFIX + RANDOM};

    arc4random_buf(id.bytes + PREFIX, RANDOM);
    return id;
}

struct engine_id engine_id_of(const uint8_t *bytes, size_t length)
{
    struct engine_id id = {0};

    if (length >= ENGINE_ID_LEAST && length <= ENGINE_ID_MOST) {
        memcpy(id.bytes, bytes, length);
        id.length = length;
    }
    return id;
}

bool engine_id_parse(const char *text, struct engine_id *id)
{
    const char *digits = strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
    size_t zeros = 0, ones = 0;

    *id = (struct engine_id){0};
    if (!hexadecimal_parse(digits, id->bytes, sizeof id->bytes, &id->length))
        return false;
    for (size_t i = 0; i < id->length; i++) {
        zeros += id->bytes[i] == 0;
        ones += id->bytes[i] == UINT8_MAX;
    }
    return id->length >= ENGINE_ID_LEAST && zeros < id->length && ones < id->length;
}

struct phrase engine_id_text(const struct engine_id *id)
{
    return phrase("0x%s", hexadecimal_text((struct span){id->bytes, id->length}).text);
}

bool engine_id_equal(const struct engine_id *a, const struct engine_id *b)
{
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

const struct snmp_user *snmp_user_named(const struct snmp_settings *settings, const char *name)
{
    for (size_t i = 0; i < settings->user_count; i++)
        if (strcmp(settings->users[i].name, name) == 0)
            return &settings->users[i];
    return NULL;
}

/* How many of the name's first sub-identifiers fit the family. */
static size_t fitting(const struct view_family *family, const struct mib_oid *name)
{
    size_t count = 0;

    while (count < family->subtree.length && count < name->length &&
           (family->any[count] || family->subtree.parts[count] == name->parts[count]))
        count++;
    return count;
}

/* vacmViewTreeFamilyTable: the longest family decides, and of those the greatest. */
static const struct view_family *deciding_family(const struct access_view *view,
                                                 const struct mib_oid *name)
{
    const struct view_family *best = NULL;

    for (size_t i = 0; i < view->family_count; i++) {
        const struct view_family *family = &view->families[i];

        if (fitting(family, name) < family->subtree.length)
            continue;
        if (!best || family->subtree.length > best->subtree.length ||
            (family->subtree.length == best->subtree.length &&
             mib_arc_compare(ARC_OF(&family->subtree), ARC_OF(&best->subtree)) >=
                 !family->excluded))
            best = family;
    }
    return best;
}

bool access_view_holds(const struct access_view *view, const struct mib_oid *name)
{
    const struct view_family *family = view ? deciding_family(view, name) : NULL;

    return !view || (family && !family->excluded);
}

/* The first name past all that begin with the name's first `length` sub-identifiers. */
static bool step_over(struct mib_oid *name, size_t length)
{
    while (length > 0 && name->parts[length - 1] == UINT32_MAX)
        length--;
    if (length == 0)
        return false;
    name->parts[length - 1]++;
    name->length = length;
    return true;
}

/* The family's first name after this one. False if there is none, or the name is in it. */
static bool step_into(const struct view_family *family, struct mib_oid *name)
{
    size_t kept = fitting(family, name);

    if (kept == family->subtree.length)
        return false;
    if (kept < name->length && name->parts[kept] > family->subtree.parts[kept]) {
        while (kept > 0 && (!family->any[kept - 1] || name->parts[kept - 1] == UINT32_MAX))
            kept--;
        if (!step_over(name, kept))
            return false;
    }
    name->length = kept;
    mib_oid_append(name, family->subtree.parts + kept, family->subtree.length - kept);
    return true;
}

bool access_view_skip(const struct access_view *view, struct mib_oid *name)
{
    const struct view_family *exclusion = deciding_family(view, name);
    struct mib_oid nearest = *name;
    bool found = exclusion && step_over(&nearest, exclusion->subtree.length);

    for (size_t i = 0; i < view->family_count; i++) {
        struct mib_oid start = *name;

        if (!view->families[i].excluded && step_into(&view->families[i], &start) &&
            (!found || mib_arc_compare(ARC_OF(&start), ARC_OF(&nearest)) < 0)) {
            nearest = start;
            found = true;
        }
    }
    *name = nearest;
    return found;
}
