#include "app/gmpls-lab/record.h"

#include "app/linux/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RECORD_FORMAT = 1 };

#define NODE_LAYOUT "{s:s, s:b, s:s, s:s, s:s, s:i, s:s, s:i, s:s}"

static struct place record_place(void)
{
    return lab_node_place("lab", "json");
}

bool lab_claim_folder(struct phrase *why)
{
    struct place place = lab_place();
    struct stat status;
    char absolute[PATH_MAX];

    /* A final slash would have a symbolic link followed. */
    for (size_t end = strlen(place.path); end > 1 && place.path[end - 1] == '/'; end--)
        place.path[end - 1] = '\0';
    if ((mkdir(place.path, 0700) != 0 && errno != EEXIST) || lstat(place.path, &status) != 0) {
        *why = phrase("cannot make %s: %s; set GMPLS_LAB to another folder", place.path,
                      strerror(errno));
        return false;
    }
    if (!S_ISDIR(status.st_mode) || status.st_uid != geteuid() || (status.st_mode & 077) != 0) {
        *why = phrase("%s must be a folder of your own with mode 700, and no symbolic link; "
                      "mend that, or set GMPLS_LAB to another",
                      place.path);
        return false;
    }
    /* The descriptor holds the lock until the program ends. */
    const int folder = open(place.path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);

    if (folder >= 0 && flock(folder, LOCK_EX) == 0 && realpath(place.path, absolute) &&
        setenv("GMPLS_LAB", absolute, 1) == 0)
        return true;
    *why = phrase("cannot use %s: %s", place.path, strerror(errno));
    return false;
}

static bool unpack_node(json_t *item, struct lab_node *node)
{
    const char *name, *namespace, *rsvp, *snmp, *birth, *fabric_birth;
    int external, id, fabric_id;

    if (json_unpack(item, NODE_LAYOUT, "name", &name, "external", &external, "namespace",
                    &namespace, "rsvp", &rsvp, "snmp", &snmp, "pid", &id, "birth", &birth,
                    "fabric_pid", &fabric_id, "fabric_birth", &fabric_birth) != 0)
        return false;
    *node = (struct lab_node){phrase("%s", name),
                              external,
                              phrase("%s", namespace),
                              phrase("%s", rsvp),
                              phrase("%s", snmp),
                              {id, phrase("%s", birth)},
                              {fabric_id, phrase("%s", fabric_birth)}};
    return true;
}

static bool unpack_lab(json_t *record, struct lab *lab)
{
    json_t *nodes;
    const char *hub;
    int format;

    if (json_unpack(record, "{s:i, s:s, s:o}", "format", &format, "hub", &hub, "nodes", &nodes) ||
        format != RECORD_FORMAT)
        return false;
    lab->hub = phrase("%s", hub);
    lab->nodes = calloc(json_array_size(nodes) + 1, sizeof *lab->nodes);
    for (; lab->nodes && lab->node_count < json_array_size(nodes); lab->node_count++)
        if (!unpack_node(json_array_get(nodes, lab->node_count), &lab->nodes[lab->node_count]))
            return false;
    return lab->nodes != NULL;
}

bool lab_load(struct lab *lab, struct phrase *why)
{
    const struct place place = record_place();

    *lab = (struct lab){0};
    if (access(place.path, F_OK) != 0)
        return true;
    json_t *record = json_load_file(place.path, 0, NULL);
    const bool understood = unpack_lab(record, lab);

    json_decref(record);
    if (understood)
        return true;
    lab_clear(lab);
    *why = phrase("%s is damaged, or from a later version; stop that lab's daemons by hand and "
                  "remove it",
                  place.path);
    return false;
}

static json_t *pack_nodes(const struct lab *lab)
{
    json_t *nodes = json_array();

    for (const struct lab_node *node = lab->nodes; node < lab->nodes + lab->node_count; node++) {
        json_t *item =
            json_pack(NODE_LAYOUT, "name", node->name.text, "external", node->external, "namespace",
                      node->namespace.text, "rsvp", node->rsvp.text, "snmp", node->snmp.text, "pid",
                      node->daemon.id, "birth", node->daemon.birth.text, "fabric_pid",
                      node->fabric.id, "fabric_birth", node->fabric.birth.text);
        if (json_array_append_new(nodes, item) != 0) {
            json_decref(nodes);
            return NULL;
        }
    }
    return nodes;
}

bool lab_write_json(const struct place *place, json_t *value, struct phrase *why)
{
    char *text = json_dumps(value, JSON_INDENT(2));

    *why = phrase("out of memory");
    const bool written = text && file_replace(place->path, text, why);

    free(text);
    json_decref(value);
    return written;
}

bool lab_save(const struct lab *lab, struct phrase *why)
{
    const struct place place = record_place();

    return lab_write_json(&place,
                          json_pack("{s:i, s:s, s:o}", "format", RECORD_FORMAT, "hub",
                                    lab->hub.text, "nodes", pack_nodes(lab)),
                          why);
}

void lab_forget(void)
{
    unlink(record_place().path);
}

void lab_clear(struct lab *lab)
{
    free(lab->nodes);
    *lab = (struct lab){0};
}
