#include "tests/app/store/attached.h"

#include "mib/write/provision.h"
#include "tests/support/process.h"
#include "tests/support/sql.h"

struct attached attached;

const char *store_from(const char *sql_file, const char *folder_name)
{
    const char *folder = scratch_path(folder_name);

    run_sql(folder, file_text(formatted(SOURCE_DIR "/tests/app/store/%s", sql_file)));
    return folder;
}

void attach_store(const char *sql_file, const char *sketch)
{
    struct phrase why;

    attached.story = story_of("%s", sketch);
    attached.node = node_in(attached.story, "a");
    attached.store = store_open(store_from(sql_file, "state"), "a", &why);
    cr_assert(attached.store && provision_start(attached.node, 100) &&
                  store_attach(attached.store, attached.node, &why),
              "%s", why.text);
}

void detach_store(void)
{
    provision_stop(attached.node);
    story_end(attached.story);
    store_close(attached.store);
}
