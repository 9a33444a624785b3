/* The hardware and software under a run, and whether they make a fair comparison. */
#include "entrants/entrant.h"
#include "report.h"
#include "sections.h"

#include <dlfcn.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#ifdef HAVE_GSL
#include <gsl/gsl_version.h>
#endif

/* An optimised N_VLinearSum matches the plain loop or beats it; one built with -O0 is several times
 * slower. */
static const double unoptimised_slowdown = 2.0;

static void add_fact(table *t, const char *item, const char *value)
{
    table_cell(t, "%s", item);
    table_cell(t, "%s", value);
    table_end_row(t);
}

static void add_processor(table *t)
{
    char model[48] = "unknown", line[256];
    FILE *info = fopen("/proc/cpuinfo", "r");
    if (info) {
        while (fgets(line, sizeof line, info) &&
               sscanf(line, "model name : %47[^\n]", model) != 1) {
        }
        fclose(info);
    }
    table_cell(t, "Processor");
    table_cell(t, "%s, %ld cores", model, sysconf(_SC_NPROCESSORS_ONLN));
    table_end_row(t);

    struct utsname system;
    if (uname(&system) == 0) {
        table_cell(t, "System");
        table_cell(t, "%s, %s", system.sysname, system.machine);
        table_end_row(t);
    }
}

static const char *default_kernel(void)
{
    odelet_kernel kernel = ODELET_KERNEL_AVX512;
    while (kernel > ODELET_KERNEL_PORTABLE && !kernel_is_available(kernel)) {
        kernel--;
    }
    return kernel_name(kernel);
}

/* The peers run on one core, so LAPACK must too. */
static void add_lapack(table *t)
{
    void (*set_threads)(int) = NULL;
    const char *(*configuration)(void) = NULL;
    *(void **)&set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    *(void **)&configuration = dlsym(RTLD_DEFAULT, "openblas_get_config");
    char version[16] = "";
    if (set_threads && configuration && sscanf(configuration(), "OpenBLAS %15s", version) == 1) {
        set_threads(1);
        table_cell(t, "LAPACK");
        table_cell(t, "OpenBLAS %s on one thread", version);
        table_end_row(t);
    }
}

static bool add_optional_peers(table *t)
{
    const char *gsl = NULL, *boost = NULL;
#ifdef HAVE_GSL
    gsl = gsl_version;
#endif
#ifdef HAVE_BOOST
    boost = boost_version();
#endif
    add_fact(t, "GSL", gsl ? gsl : "not found");
    add_fact(t, "Boost", boost ? boost : "not found");
    return gsl && boost;
}

bool report_machine(void)
{
    const double slowdown = sundials_slowdown();
    const bool sundials_optimised = slowdown < unoptimised_slowdown;
    table *t = table_new("machine", "Measured with:");
    table_headings(t, "Item|Version");
    table_end_row(t);
    add_processor(t);
    add_fact(t, "Compiler", COMPILER);
    table_cell(t, "odelet");
    table_cell(t, "%s, %s kernel", odelet_version(), default_kernel());
    table_end_row(t);
    add_lapack(t);
    table_cell(t, "SUNDIALS");
    if (RELEASE_BUILD) { /* otherwise the probe's own loop is slow */
        table_cell(t, "%s, %s (probe %.2f)", sundials_version(),
                   sundials_optimised ? "optimised" : "unoptimised", slowdown);
    } else {
        table_cell(t, "%s", sundials_version());
    }
    table_end_row(t);
    const bool all_peers = add_optional_peers(t);
    table_finish(t);

    if (!sundials_optimised) {
        report_text(
            "**This SUNDIALS is unoptimised**: its N_VLinearSum takes %.1f times as long as "
            "the same loop.\nTimes against it are not results. Point -Dsundials_prefix at "
            "a Release build.\n\n",
            slowdown);
    }
    if (!RELEASE_BUILD) {
        report_text("**This is not a plain release build**, so its times are not results.\n\n");
    }
    return sundials_optimised && all_peers && RELEASE_BUILD;
}
