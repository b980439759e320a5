#include "tests/fuzz/script.h"

static const uint8_t mark[] = {0xf5, 0xe3};

bool next_step(struct span *script, struct step *step)
{
    const uint8_t *start =
        script->length ? memmem(script->data, script->length, mark, sizeof mark) : NULL;
    struct reader rest = {.rest = *script};

    if (!start)
        return false;
    read_span(&rest, (size_t)(start - script->data) + sizeof mark);
    step->kind = read_u8(&rest);
    if (rest.failed)
        return false;
    const uint8_t *end = memmem(rest.rest.data, rest.rest.length, mark, sizeof mark);

    step->data = (struct reader){
        .rest = read_span(&rest, end ? (size_t)(end - rest.rest.data) : rest.rest.length)};
    *script = rest.rest;
    return true;
}

void begin_step(struct writer *script, uint8_t kind)
{
    write_span(script, (struct span){mark, sizeof mark});
    write_u8(script, kind);
}
