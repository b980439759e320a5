/* gmplsctl: asks a daemon, or reads files and traps without one. */
#include "app/config/network.h"
#include "app/gmplsctl/invocation.h"
#include "app/gmplsctl/lab.h"

#include <errno.h>
#include <string.h>

static void print_line(const char *prefix, const char *text)
{
    fputs(prefix, stderr);
    output_printable(stderr, text);
    fputc('\n', stderr);
}

static void print_error(void *context, const char *text)
{
    (void)context;
    print_line("gmplsctl: ", text);
}

struct printer {
    struct output *output;
    const struct filter *filter;
    const struct column *columns;
    bool misfit; /* the filter names a column that the records lack */
};

/* No filter hides that events have begun, or were lost. */
static bool is_notice(const json_t *record)
{
    return json_object_get(record, "event") && !json_object_get(record, "tunnel") &&
           !json_object_get(record, "link");
}

/* `record` may be NULL if the view has columns. */
static bool check_filter(struct printer *printer, const json_t *record)
{
    struct phrase why;

    if (!printer->misfit && !filter_fits(printer->filter, printer->columns, record, &why)) {
        print_error(NULL, why.text);
        printer->misfit = true;
    }
    return !printer->misfit;
}

static void print_record(void *context, const json_t *record)
{
    struct printer *printer = context;

    if ((printer->columns || check_filter(printer, record)) &&
        (is_notice(record) || filter_passes(printer->filter, printer->columns, record)))
        output_record(printer->output, record);
}

static enum control_status ask_files(const struct invocation *invocation,
                                     const struct audience *audience)
{
    struct network *network =
        network_load(invocation->files, invocation->file_count, &complain_on_standard_error);

    if (!network)
        return CONTROL_MISUSED;
    struct exchange exchange = {
        .topology = network->topology, .request = invocation->request, .audience = *audience};
    invocation->command->from_files(&exchange);
    network_free(network);
    return exchange.status;
}

static enum control_status ask_daemon(const struct invocation *invocation,
                                      const struct audience *audience)
{
    struct place found;
    struct phrase why;

    if (!invocation->socket && !find_socket(invocation->node, &found, &why)) {
        print_error(NULL, why.text);
        return CONTROL_FAILED;
    }
    return control_ask(invocation->socket ? invocation->socket : found.path, invocation->request,
                       audience);
}

static enum control_status ask(const struct invocation *invocation)
{
    const struct command *command = invocation->command;
    const size_t argument_count =
        json_array_size(json_object_get(invocation->request, "arguments"));
    struct view view =
        *(command->detailed && argument_count == 1 ? command->detailed : command->view);
    struct printer printer = {.filter = &invocation->filter, .columns = view.columns};
    const struct audience audience = {&printer, print_record, print_error};

    if (view.columns && !check_filter(&printer, NULL))
        return CONTROL_MISUSED;
    if (invocation->filter.count > 0)
        view.if_empty = "Nothing matches.";
    printer.output = output_open(stdout, &view, invocation->json);
    if (!printer.output) {
        print_error(NULL, "out of memory");
        return CONTROL_FAILED;
    }
    const enum control_status status = invocation->file_count > 0
                                           ? ask_files(invocation, &audience)
                                           : ask_daemon(invocation, &audience);
    if (output_close(printer.output, status == CONTROL_DONE && !printer.misfit))
        return printer.misfit ? CONTROL_MISUSED : status;
    print_line("gmplsctl: cannot write the output: ", strerror(errno));
    return CONTROL_FAILED;
}

int main(int argc, char **argv)
{
    struct invocation invocation;
    struct phrase why;
    int status = CONTROL_DONE;

    if (!invocation_parse(&invocation, argv + (argc > 0), &why)) {
        print_error(NULL, why.text);
        status = CONTROL_MISUSED;
    } else if (invocation.help) {
        print_help(stdout, invocation.topic);
    } else if (invocation.version) {
        puts("gmplsctl " GMPLS_VERSION);
    } else if (invocation.command->run) {
        status = invocation.command->run((int)(argv + argc - invocation.rest), invocation.rest,
                                         invocation.json);
    } else {
        status = (int)ask(&invocation);
    }
    json_decref(invocation.request);
    return status;
}
