/* Reading network files in tests. What is returned lasts until the test ends, or the next call. */
#pragma once

#include "app/config/network.h"

/* Three nodes in a row, joined by DWDM links. It has 13 lines, and no tunnels. */
extern const char three_nodes[];

/* These fail the test if there is a complaint. */
const struct network *accepted(const char *text);
const struct network *accepted_files(const char *const *paths);
/* The only tunnel of node a, which is given by its keys, in `three_nodes`. */
const struct tunnel_config *accepted_tunnel(const char *keys);

/* These fail it if there is none, and give a line for each. The text is called "net". */
const char *refused(const char *text);
const char *refused_files(const char *const *paths);
/* The complaints, which are "" if it is accepted. */
const char *complaints_of(const char *text);

#define EXPECT_HOLDS(text, part)                                                                   \
    do {                                                                                           \
        const char *whole = (text);                                                                \
        cr_expect(strstr(whole, part), "expected <%s> in:\n%s", part, whole);                      \
    } while (0)
