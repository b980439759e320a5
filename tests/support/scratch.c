/* The part of process.h that hands out texts, files and ports for the length of a test. */
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <netinet/in.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* Below the kernel's ephemeral range, so that no client socket takes one meanwhile. */
enum { FIRST_PORT = 12000, PORT_COUNT = 8000 };

struct kept_text {
    struct kept_text *earlier;
    char *text;
};

static const char *keep(char *text)
{
    static struct kept_text *latest;
    struct kept_text *kept = malloc(sizeof *kept);

    if (!kept)
        abort();
    kept->earlier = latest;
    kept->text = text;
    latest = kept;
    return text;
}

const char *formatted(const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        abort();
    va_end(arguments);
    return keep(text);
}

const char *file_text(const char *path)
{
    FILE *file = fopen(path, "re");
    char block[4096];
    char *text;
    size_t length;

    if (!file)
        return "";
    FILE *copy = open_memstream(&text, &length);
    cr_assert_not_null(copy);
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;)
        fwrite(block, 1, count, copy);
    fclose(copy);
    fclose(file);
    return keep(text);
}

const char *scratch_folder(void)
{
    static char folder[] = "/tmp/gmpls-test-XXXXXX";
    static bool made;

    if (!made) {
        cr_assert_not_null(mkdtemp(folder));
        made = true;
        process_at_end(ARGV("rm", "-rf", folder));
    }
    return folder;
}

const char *scratch_path(const char *name)
{
    return formatted("%s/%s", scratch_folder(), name);
}

const char *scratch_file(const char *name, const char *format, ...)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "we");
    va_list arguments;

    cr_assert_not_null(file, "cannot write %s", path);
    va_start(arguments, format);
    vfprintf(file, format, arguments);
    va_end(arguments);
    cr_assert_eq(fclose(file), 0, "cannot write %s", path);
    return path;
}

/* The socket, or -1 if the address is taken. */
static int bound_socket(int family, const void *address, socklen_t length)
{
    const int descriptor = socket(family, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    if (descriptor >= 0 && bind(descriptor, address, length) != 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

/* Tests claim a port among themselves by an abstract socket of its name, which dies with them. */
uint16_t free_udp_port(void)
{
    for (unsigned i = 0; i < PORT_COUNT; i++) {
        const uint16_t port = FIRST_PORT + (getpid() * 16U + i) % PORT_COUNT;
        const struct sockaddr_in address = {
            .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
        struct sockaddr_un claim = {.sun_family = AF_UNIX};

        snprintf(claim.sun_path + 1, sizeof claim.sun_path - 1, "gmpls-test-port-%u", port);
        if (bound_socket(AF_UNIX, &claim, sizeof claim) < 0)
            continue;
        const int probe = bound_socket(AF_INET, &address, sizeof address);
        if (probe >= 0) {
            close(probe);
            return port;
        }
    }
    cr_assert_fail("no UDP port is free on 127.0.0.1");
    return 0;
}
