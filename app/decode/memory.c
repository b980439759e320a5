#include "app/decode/memory.h"

enum { GENERATION_SIZE = 1 << 17, TAG_MAX_BYTES = 40 };

void memory_keep(struct memory *memory, struct phrase key, const void *value, size_t size)
{
    if (!memory->recent || json_object_size(memory->recent) == GENERATION_SIZE) {
        json_decref(memory->older);
        memory->older = memory->recent;
        memory->recent = json_object();
    }
    json_object_set_new_nocheck(memory->recent, key.text,
                                json_stringn_nocheck(size > 0 ? value : "", size));
}

bool memory_recall(struct memory *memory, struct phrase key, void *value, size_t size)
{
    const json_t *recent = json_object_get(memory->recent, key.text);
    const json_t *found = recent ? recent : json_object_get(memory->older, key.text);

    if (!found || json_string_length(found) != size)
        return false;
    if (size > 0)
        memcpy(value, json_string_value(found), size);
    if (!recent)
        memory_keep(memory, key, value, size);
    return true;
}

void memory_forget(struct memory *memory, struct phrase key)
{
    json_object_del(memory->recent, key.text);
    json_object_del(memory->older, key.text);
}

void memory_clear(struct memory *memory)
{
    json_decref(memory->recent);
    json_decref(memory->older);
    *memory = (struct memory){0};
}

struct phrase object_tag(const struct object *object)
{
    const size_t length = object->raw.length - OBJECT_HEADER_SIZE;

    return hexadecimal_text((struct span){object->raw.data + OBJECT_HEADER_SIZE,
                                          length < TAG_MAX_BYTES ? length : TAG_MAX_BYTES});
}

struct phrase session_tag(struct span objects)
{
    struct object session;

    return next_object_of(&objects, CLASS_SESSION, &session) ? object_tag(&session)
                                                             : (struct phrase){""};
}

bool next_lsp_tag(struct span objects, struct span *rest, struct phrase *tag)
{
    for (struct object object; next_object(rest, &object);)
        if (object.class_num == CLASS_SENDER_TEMPLATE || object.class_num == CLASS_FILTER_SPEC) {
            *tag = phrase("%s/%s", session_tag(objects).text, object_tag(&object).text);
            return true;
        }
    return false;
}

struct phrase lsp_tag(struct span objects)
{
    struct span rest = objects;
    struct phrase tag;

    return next_lsp_tag(objects, &rest, &tag) ? tag : session_tag(objects);
}
