#include "app/traps/meaning.h"

#include "rsvp/remedy.h"
#include "rsvp/wire/errors.h"

#include <string.h>

static const struct meaning types[] = {
    [FAILURE_NONE] = {{"no error"}, NULL},
    [FAILURE_UNKNOWN] = {{"unknown"}, "See the logs of the nodes on the route."},
    [FAILURE_PROTOCOL] = {{"a signalling error"}, "See the reporter's log."},
    [FAILURE_PATH_COMPUTATION] = {{"no route could be computed"},
                                  "Repair or add a link, or relax the tunnel's constraints."},
    [FAILURE_LOCAL_CONFIGURATION] = {{"the node's configuration"},
                                     "Check the tunnel's settings and admin status at its head."},
    [FAILURE_LOCAL_RESOURCES] = {{"the node lacks resources"},
                                 "Check the sender's memory and LSP limit."},
    [FAILURE_LOCAL_OTHER] = {{"a fault at the node"},
                             "Check the sender's log, and that its neighbours answer."},
};

static struct phrase code_name(uint8_t code)
{
    struct phrase text = error_text(code, 0);
    char *value = strstr(text.text, " / ");

    if (value)
        *value = '\0';
    return text;
}

static struct meaning signalled_meaning(const struct cause *cause, bool reported_by_gmplsd)
{
    const uint32_t code = cause->code.value, value = cause->subcode.value;

    if (code > UINT8_MAX || value > UINT16_MAX)
        return (struct meaning){phrase("error %u/%u, which RSVP cannot carry", code, value),
                                types[FAILURE_PROTOCOL].remedy};
    const char *remedy = error_remedy((uint8_t)code, (uint16_t)value);

    if (!cause->subcode.known)
        return (struct meaning){phrase("%s (%u)", code_name((uint8_t)code).text, code), remedy};
    /* RFC 2205 appendix B leaves the values of these codes to the implementation. */
    const bool is_private = code == CODE_TRAFFIC_SYSTEM || code == CODE_SYSTEM;
    const struct phrase name = is_private && !reported_by_gmplsd
                                   ? code_name((uint8_t)code)
                                   : error_text((uint8_t)code, (uint16_t)value);

    return (struct meaning){phrase("%s (%u/%u)", name.text, code, value), remedy};
}

struct meaning cause_meaning(const struct cause *cause, bool reported_by_gmplsd)
{
    const uint32_t type = cause->type.known ? cause->type.value : FAILURE_PROTOCOL;
    struct meaning meaning = {0};

    /* Errors of other types are not signalled (RFC 4802), so their codes are not RSVP's. */
    if (cause->code.value && (type == FAILURE_PROTOCOL || type == FAILURE_PATH_COMPUTATION))
        meaning = signalled_meaning(cause, reported_by_gmplsd);
    else if (cause->type.known && type < COUNT_OF(types))
        meaning = types[type];
    /* No fault has the code 0, so an agent that gives it has none to give. */
    if (cause->type.known && type == FAILURE_PROTOCOL && cause->code.known &&
        cause->code.value == CODE_CONFIRMATION)
        meaning.words = phrase("%s with no code (0 is %s)", meaning.words.text,
                               code_name(CODE_CONFIRMATION).text);
    /* The type alone is too little to improve on a node's own help. */
    if (type != FAILURE_PROTOCOL && type < COUNT_OF(types))
        meaning.remedy = cause->help.text[0] ? NULL : types[type].remedy;
    return meaning;
}
