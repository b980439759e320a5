/* A key that the store's form of a tunnel lacked would be lost at a restart, without a word. */
#include "app/store/tunnel_form.h"
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

/* A key with a value that is not its default, and what else that needs. */
static const char *const samples[][2] = {
    {"description: x"},
    {"switching: fsc"},
    {"encoding: sdh"},
    {"payload: 99"},
    {"bidirectional: true"},
    {"bandwidth: 10G"},
    {"signal: VC-4", "switching: tdm"},
    {"width: 50GHz"},
    {"setup-priority: 3", "holding-priority: 2"},
    {"holding-priority: 2"},
    {"style: ff"},
    {"record-route: false"},
    {"record-labels: false"},
    {"protection: shared"},
    {"exclude-colors: 1"},
    {"include-any-colors: 1"},
    {"include-all-colors: 1"},
    {"path: b"},
    {"paths: [[b], []]"},
    {"path-computation: explicit", "path: [b, c]"},
    {"exclude: {srlg: 7}"},
    {"avoid: b"},
    {"hop-limit: 3"},
    {"restore: false"},
    {"revert: true"},
    {"reoptimize: 1h"},
    {"pinned: true"},
    {"recovery: secondary"},
    {"wait-to-restore: 7s", "recovery: secondary"},
    {"admin-status: down"},
    {"admin-flags: testing"},
    {"notify: none"},
    {"is-interface: true"},
    {"unnumbered: true", "is-interface: true"},
};

static const char *stored_form(const char *keys)
{
    char *text = tunnel_form_write(accepted_tunnel(formatted("to: c, %s", keys)));
    const char *copy = formatted("%s", text);

    free(text);
    return copy;
}

static bool differ(const char *keys, const char *other_keys)
{
    struct tunnel_config one;

    cr_assert(tunnel_config_copy(&one, accepted_tunnel(formatted("to: c, %s", keys))));
    cr_expect(tunnel_config_equal(&one, accepted_tunnel(formatted("to: c, %s", keys))));
    const bool equal =
        tunnel_config_equal(&one, accepted_tunnel(formatted("to: c, %s", other_keys)));

    tunnel_config_clear(&one);
    return !equal;
}

static void expect_stored(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        const char *rest = samples[i][1] ? samples[i][1] : "";

        if (strncmp(samples[i][0], formatted("%s:", key), strlen(key) + 1) == 0) {
            cr_expect_str_neq(stored_form(formatted("%s, %s", samples[i][0], rest)),
                              stored_form(rest), "%s is not stored", key);
            cr_expect(differ(formatted("%s, %s", samples[i][0], rest), rest),
                      "a reload would not notice %s", key);
            return;
        }
    }
    cr_expect(strstr(" name from to id ", formatted(" %s ", key)), "%s needs a sample here", key);
}

Test(store, every_key_that_the_manual_gives_a_tunnel_changes_what_is_stored)
{
    const char *section = strstr(file_text(SOURCE_DIR "/docs/network-file.md"), "\n## Tunnels");
    const char *row = strstr(section, "\n| `");
    size_t count = 0;

    for (; strncmp(row, "\n| `", strlen("\n| `")) == 0; row = strchr(row + 1, '\n')) {
        const char *end = strstr(row, " | ");

        for (const char *key = strchr(row, '`'); key && key < end; key = strchr(key + 1, '`')) {
            const int length = (int)strcspn(++key, "`");

            expect_stored(formatted("%.*s", length, key));
            key += length;
            count++;
        }
    }
    cr_expect_gt(count, COUNT_OF(samples));
}
