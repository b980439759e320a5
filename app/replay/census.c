#include "app/replay/census.h"

#include "app/output/output.h"
#include "app/replay/conduct.h"

static json_t *roles_of(const struct conduct *conduct)
{
    json_t *roles = json_array();

    for (unsigned role = ROLE_HEAD; role <= ROLE_TAIL; role++)
        for (size_t i = 0; i < conduct->lsp_count; i++)
            if (conduct_role(conduct, &conduct->lsps[i]) == role) {
                json_array_append_new(roles, json_string(keyword_name(role_names, role)));
                break;
            }
    return roles;
}

static json_t *describe_router(const struct recording *recording, const struct routers *routers,
                               const struct address *address)
{
    struct conduct conduct = {.recording = recording, .routers = routers, .self = *address};
    json_t *addresses = json_array();
    json_int_t sent = 0;
    json_int_t received = 0;
    size_t cursor = 0;

    conduct_read(&conduct);
    for (const struct address *own; (own = router_next_address(routers, address, &cursor));)
        json_array_append_new(addresses, json_string(address_text(own).text));
    for (size_t i = 0; i < recording->count; i++) {
        sent += conduct_sends(&conduct, recording->messages[i]);
        received += conduct_receives(&conduct, recording->messages[i]);
    }

    json_t *record = json_pack("{ss ss so so sI sI sI}", "record", "router", "router",
                               router_name(routers, address).text, "addresses", addresses, "roles",
                               roles_of(&conduct), "lsps", (json_int_t)conduct.lsp_count, "sent",
                               sent, "received", received);
    conduct_clear(&conduct);
    return record;
}

bool print_census(FILE *stream, const struct recording *recording, const struct routers *routers,
                  bool json)
{
    static const struct column columns[] = {{.heading = "ROUTER", .key = "router"},
                                            {.heading = "PLAYED AS", .key = "roles"},
                                            {.heading = "LSPS", .key = "lsps"},
                                            {.heading = "SENT", .key = "sent"},
                                            {.heading = "RECEIVED", .key = "received"},
                                            {.heading = "ADDRESSES", .key = "addresses"},
                                            {0}};
    static const struct view view = {.layout = LAYOUT_TABLE, .columns = columns};
    struct output *output = output_open(stream, &view, json);
    json_t *listed = json_object();

    /* Each router takes a pass over the capture, so their number is bounded. */
    for (size_t i = 0;
         output && i < 2 * recording->count && json_object_size(listed) < CENSUS_MAX_ROUTERS; i++) {
        const struct recorded *message = recording->messages[i / 2];
        const struct address *address = i % 2 == 0 ? &message->from : &message->to;
        const struct phrase name = router_name(routers, address);
        if (json_object_get(listed, name.text))
            continue;
        json_object_set_new(listed, name.text, describe_router(recording, routers, address));
        output_record(output, json_object_get(listed, name.text));
    }
    json_decref(listed);
    return output && output_close(output, true);
}
