#include "tests/fuzz/harness.h"

#include "tests/support/controls.h"

#include <errno.h>
#include <glob.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { LONGEST_WORD = 64 }; /* libFuzzer's limit */

static const char *seed_folder;
static FILE *dictionary, *real_output, *real_errors;
static char *heard;
static size_t heard_length;

static _Noreturn void write_seeds(const char *folder)
{
    /* A line break, a terminal's escape in both its forms, a reversal, and half a character. */
    static const char *const hazards[] = {"\n",       "\033[2J", "\302\233", "\342\200\256",
                                          "\342\200", "\\u001b", "\\u009b",  "\\u202e"};

    seed_folder = folder;
    dictionary = fopen(phrase("%s.dict", folder).text, "we");
    REQUIRE(dictionary, "cannot write %s.dict: %s", folder, strerror(errno));
    for (size_t i = 0; i < COUNT_OF(hazards); i++)
        seed_word((struct span){(const uint8_t *)hazards[i], strlen(hazards[i])});
    fuzz_make_seeds();
    exit(fclose(dictionary) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer chose the types */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    static const char flag[] = "--seeds=";

    real_output = stdout;
    real_errors = stderr;
    fuzz_prepare();
    if (*argc == 2 && strncmp((*argv)[1], flag, strlen(flag)) == 0)
        write_seeds((*argv)[1] + strlen(flag));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run((struct span){data, size});
    return 0;
}

void fault(const char *format, ...)
{
    va_list arguments;

    stderr = real_errors;
    fputs("FAULT: ", stderr);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    abort();
}

void seed(struct span input)
{
    static unsigned count;
    const struct phrase path = phrase("%s/seed-%04u", seed_folder, count++);
    FILE *file = fopen(path.text, "wbe");

    REQUIRE(file && fwrite(input.data, 1, input.length, file) == input.length && fclose(file) == 0,
            "cannot write %s: %s", path.text, strerror(errno));
}

void seed_word(struct span word)
{
    if (word.length == 0 || word.length > LONGEST_WORD)
        return;
    fputc('"', dictionary);
    for (size_t i = 0; i < word.length; i++)
        fprintf(dictionary, "\\x%02x", word.data[i]);
    fputs("\"\n", dictionary);
}

void seed_words_of(struct span page)
{
    const uint8_t *opening = NULL;

    for (const uint8_t *at = page.data; at < page.data + page.length; at++) {
        if (*at == '`' && opening)
            seed_word((struct span){opening + 1, (size_t)(at - opening) - 1});
        if (*at == '`' || *at == '\n')
            opening = *at == '`' && !opening ? at : NULL;
    }
}

void read_files(const char *pattern, void (*take)(struct span contents))
{
    static uint8_t bytes[1 << 16];
    glob_t found;

    REQUIRE(glob(phrase("%s/%s", SOURCE_DIR, pattern).text, 0, NULL, &found) == 0,
            "no file matches %s", pattern);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        FILE *file = fopen(found.gl_pathv[i], "rbe");
        REQUIRE(file, "cannot read %s: %s", found.gl_pathv[i], strerror(errno));
        take((struct span){bytes, fread(bytes, 1, sizeof bytes, file)});
        fclose(file);
    }
    globfree(&found);
}

void require_printable_lines(struct span text)
{
    const uint8_t *control = first_control(text);

    REQUIRE(!control, "byte 0x%02x is not printable, after: %.*s", *control,
            (int)(control - text.data), (const char *)text.data);
}

void require_printable(const char *text)
{
    require_printable_lines((struct span){(const uint8_t *)text, strlen(text)});
    REQUIRE(!strchr(text, '\n'), "this is more than one line: %s", text);
}

void count_complaint(void *context, const char *text)
{
    require_printable(text);
    ++*(size_t *)context;
}

const char *file_holding(size_t number, struct span bytes)
{
    static struct phrase paths[2];
    static int files[2];

    if (!*paths[number].text) {
        files[number] = memfd_create("input", MFD_CLOEXEC);
        paths[number] = phrase("/proc/self/fd/%d", files[number]);
    }
    REQUIRE(pwrite(files[number], bytes.data, bytes.length, 0) == (ssize_t)bytes.length &&
                ftruncate(files[number], (off_t)bytes.length) == 0,
            "cannot write a file in memory: %s", strerror(errno));
    return paths[number].text;
}

/* glibc lets these be assigned. The sanitizers write to the descriptor, and are still seen. */
void start_listening(void)
{
    free(heard);
    FILE *listener = open_memstream(&heard, &heard_length);

    REQUIRE(listener, "out of memory");
    stdout = stderr = listener;
}

struct span stop_listening(void)
{
    FILE *listener = stdout;

    stdout = real_output;
    stderr = real_errors;
    fclose(listener);
    return (struct span){(const uint8_t *)heard, heard_length};
}
