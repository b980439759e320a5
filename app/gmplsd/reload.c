#include "app/gmplsd/state.h"

enum control_status daemon_reload(struct daemon *daemon, const struct audience *audience)
{
    (void)audience;
    node_log(daemon->node, LEVEL_WARNING,
             "SIGHUP is ignored; restart the daemon to have it read its files again");
    return CONTROL_FAILED;
}
