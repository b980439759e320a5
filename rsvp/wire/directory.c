#include "rsvp/wire/directory.h"

#include "rsvp/wire/message.h"

void directory_fill(struct directory *directory, struct span objects)
{
    directory->objects = objects;
    memset(directory->words_from, 0, sizeof directory->words_from);
    for (struct span raw; take_object(&objects, &raw);)
        if (!directory_has(directory, class_in(raw)))
            directory->words_from[class_in(raw)] =
                (uint16_t)((raw.length + objects.length) / sizeof(uint32_t));
}

struct span directory_from(const struct directory *directory, uint8_t class_num)
{
    const struct span all = directory->objects;
    const size_t length = directory->words_from[class_num] * sizeof(uint32_t);

    return length > 0 ? (struct span){all.data + all.length - length, length} : (struct span){0};
}

bool directory_find(const struct directory *directory, uint8_t class_num, struct object *object)
{
    return find_object(directory_from(directory, class_num), class_num, object);
}
