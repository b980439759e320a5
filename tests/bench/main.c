/*
 * The benchmarks of real daemons are Criterion programs for the sake of the end-to-end tests' lab,
 * which is taken down however they end.
 */
#include <criterion/criterion.h>
#include <stdlib.h>

/* One lab at a time, so that they do not slow one another. */
int main(int argc, char **argv)
{
    struct criterion_test_set *tests = criterion_initialize();
    bool passed = true;

    if (criterion_handle_args(argc, argv, true)) {
        criterion_options.jobs = 1;
        passed = criterion_run_all_tests(tests);
    }
    criterion_finalize(tests);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
