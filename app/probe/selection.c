#include "app/probe/selection.h"

#include "app/config/network.h"
#include "app/probe/report.h"
#include "app/suggest.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>

enum { CASE_FILE_MAX_SIZE = 1 << 20 };

static bool refuse_path(const char *path, const char *why)
{
    fprintf(stderr, "gmpls-lab: cannot read the cases in %s: %s\n", path, why);
    return false;
}

static struct case_complaints on_standard_error(void)
{
    return (struct case_complaints){complain_on_standard_error.context,
                                    complain_on_standard_error.complain};
}

static bool read_file(struct case_library *library, const char *path)
{
    const struct case_complaints complaints = on_standard_error();
    uint8_t *text = malloc(CASE_FILE_MAX_SIZE + 1);
    FILE *stream = text ? fopen(path, "re") : NULL;
    const size_t length = stream ? fread(text, 1, CASE_FILE_MAX_SIZE + 1, stream) : 0;
    const bool done = !stream || ferror(stream) ? refuse_path(path, strerror(errno))
                      : length > CASE_FILE_MAX_SIZE
                          ? refuse_path(path, "it has more than 1 MiB; split it")
                          : library_read(library, path, (struct span){text, length}, &complaints);

    if (stream)
        fclose(stream);
    free(text);
    return done;
}

static int is_case_file(const struct dirent *entry)
{
    return fnmatch("*.case", entry->d_name, FNM_PERIOD) == 0;
}

static bool read_path(struct case_library *library, const char *path)
{
    struct dirent **entries;
    const int count = scandir(path, &entries, is_case_file, alphasort);

    if (count < 0)
        return errno == ENOTDIR ? read_file(library, path) : refuse_path(path, strerror(errno));
    bool done = count > 0 || refuse_path(path, "no name in that folder ends in .case");

    for (int i = 0; i < count; i++) {
        char file[PATH_MAX + NAME_MAX + 1];
        snprintf(file, sizeof file, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
                 entries[i]->d_name);
        done = read_file(library, file) && done;
        free(entries[i]);
    }
    free(entries);
    return done;
}

static bool matches(const struct script *script, const char *pattern)
{
    const struct phrase rfc = phrase("rfc%u", script->rfc);
    const char *const names[] = {script->name, rfc.text, role_name(script), script->file,
                                 basename(script->file)};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (fnmatch(pattern, names[i], FNM_CASEFOLD) == 0)
            return true;
    return false;
}

static bool matches_any(const struct script *script, const struct option_values *patterns)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (matches(script, patterns->at[i]))
            return true;
    return false;
}

static bool check_pattern(const struct case_library *library, const char *pattern)
{
    struct suggestion suggestion = {.typed = pattern};

    for (size_t i = 0; i < library->count; i++) {
        if (library->scripts[i]->kind != SCRIPT_CASE)
            continue;
        if (matches(library->scripts[i], pattern))
            return true;
        suggestion_offer(&suggestion, library->scripts[i]->name);
    }
    fprintf(stderr, "gmpls-lab: no case matches \"%s\"%s\n", pattern,
            suggestion_text(&suggestion, "; see `gmpls-lab probe --list`").text);
    return false;
}

static bool check_patterns(const struct case_library *library, const struct option_values *patterns)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (!check_pattern(library, patterns->at[i]))
            return false;
    return true;
}

bool selection_load(struct selection *selection, const struct probe_options *options)
{
    const struct case_complaints complaints = on_standard_error();
    struct case_library *library = &selection->library;
    bool done = library_read_built_in(library, &complaints);

    for (size_t i = 0; i < options->cases.count; i++)
        done = read_path(library, options->cases.at[i]) && done;
    if (!done || !check_patterns(library, &options->only) ||
        !check_patterns(library, &options->skip))
        return false;
    selection->cases = calloc(library->count, sizeof(struct script *));
    for (size_t i = 0; selection->cases && i < library->count; i++) {
        const struct script *script = library->scripts[i];
        if (script->kind == SCRIPT_CASE && !matches_any(script, &options->skip) &&
            (options->only.count == 0 || matches_any(script, &options->only)))
            selection->cases[selection->count++] = script;
    }
    if (selection->count == 0)
        fprintf(stderr, "gmpls-lab: %s\n",
                selection->cases ? "--skip leaves no case" : "out of memory");
    return selection->count > 0;
}

void selection_clear(struct selection *selection)
{
    library_clear(&selection->library);
    free(selection->cases);
    *selection = (struct selection){0};
}
