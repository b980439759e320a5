#include "app/control/settings.h"

#include "app/config/network.h"
#include "app/control/json_memory.h"

#include <stdlib.h>
#include <string.h>

static void pass_on(void *context, const char *text)
{
    exchange_fail(context,
                  strcmp(text, NETWORK_OUT_OF_MEMORY) == 0 ? CONTROL_FAILED : CONTROL_MISUSED, "%s",
                  text);
}

bool read_tunnel_settings(struct exchange *exchange, const struct topology_node *head,
                          json_t *fixed, struct tunnel_config *config)
{
    json_t *settings = json_object_get(exchange->request, "settings");
    const uint64_t failures = json_memory_failures();
    const char *key;
    json_t *value;

    json_object_foreach(fixed, key, value)
        if (json_object_get(settings, key))
            exchange_fail(exchange, CONTROL_MISUSED,
                          "this command sets \"%s\" itself; leave it out", key);
    /* JSON is YAML, and its quotes keep each value from being taken for anything else. */
    const bool merged = fixed && (!settings || json_object_update(fixed, settings) == 0);
    char *text = merged ? json_dumps(fixed, 0) : NULL;
    if (!text || json_memory_failures() != failures)
        exchange_fail(exchange, CONTROL_FAILED, "out of memory");
    else if (exchange->status == CONTROL_DONE)
        network_parse_tunnel(exchange->topology, head, text, config,
                             &(struct complaints){exchange, pass_on});
    free(text);
    json_decref(fixed);
    return exchange->status == CONTROL_DONE;
}
