/* Each section measures one thing and reports it. */
#ifndef BENCH_SECTIONS_H
#define BENCH_SECTIONS_H

#include "options.h"

/* Reports hardware and versions. Returns whether this build is fit to publish figures. */
bool report_machine(void);

typedef void section_function(const options *chosen);
section_function report_models, report_formulas;                   /* models.c */
section_function report_mild, report_nonstiff, report_stiff;       /* speed.c */
section_function report_kernels;                                   /* speed.c */
section_function report_accuracy;                                  /* accuracy.c */
section_function report_auto, report_tail, report_nodes;           /* settings.c */
section_function report_diffusion, report_bodies, report_lorenz96; /* scaling.c */
section_function report_grid;                                      /* grid.c */
section_function report_sensitivities;                             /* sensitivities.c */
section_function report_ensemble;                                  /* ensemble.c */
section_function report_quadrature;                                /* quadrature.c */

#endif
