#include "sim/probe/language/library.h"

#include <stdlib.h>

struct holding {
    struct holding *next;
    max_align_t contents[];
};

static const struct built_in_file {
    const char *name;
    const char *text;
} built_in_files[] = {
#include "cases.inc"
};

void *library_allocate(struct case_library *library, size_t size)
{
    struct holding *holding = calloc(1, sizeof *holding + size);

    if (!holding)
        return NULL;
    holding->next = library->holdings;
    library->holdings = holding;
    return holding->contents;
}

void library_clear(struct case_library *library)
{
    while (library->holdings) {
        struct holding *next = library->holdings->next;
        free(library->holdings);
        library->holdings = next;
    }
    free(library->scripts);
    *library = (struct case_library){0};
}

static size_t position_of(const struct case_library *library, enum script_kind kind,
                          const char *name)
{
    size_t at = 0;

    while (at < library->count &&
           (library->scripts[at]->kind != kind || strcmp(library->scripts[at]->name, name) != 0))
        at++;
    return at;
}

const struct script *library_find(const struct case_library *library, enum script_kind kind,
                                  const char *name)
{
    const size_t at = position_of(library, kind, name);

    return at < library->count ? library->scripts[at] : NULL;
}

bool library_add(struct case_library *library, struct script *script)
{
    const size_t at = position_of(library, script->kind, script->name);

    if (at == library->count) {
        struct script **scripts = reallocarray(library->scripts, at + 1, sizeof(struct script *));
        if (!scripts)
            return false;
        library->scripts = scripts;
        library->count++;
    }
    library->scripts[at] = script;
    return true;
}

bool library_read_built_in(struct case_library *library, const struct case_complaints *complaints)
{
    for (size_t i = 0; i < COUNT_OF(built_in_files); i++) {
        const char *text = built_in_files[i].text;
        if (!library_read(library, built_in_files[i].name,
                          (struct span){(const uint8_t *)text, strlen(text)}, complaints))
            return false;
    }
    return true;
}

bool step_is_expectation(const struct step *step)
{
    return step->kind == STEP_EXPECT || step->kind == STEP_OR || step->kind == STEP_EXPECT_NONE;
}

const char *step_type_name(const struct step *step)
{
    return step->type == ANY_MESSAGE ? "message" : keyword_name(message_type_names, step->type);
}

size_t script_alternatives(const struct script *script, size_t position)
{
    size_t end = position + 1;

    while (end < script->step_count && script->steps[end]->kind == STEP_OR)
        end++;
    return end - position;
}
