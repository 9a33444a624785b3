/* A figure as gnuplot commands. */
#ifndef CLI_SCRIPT_H
#define CLI_SCRIPT_H

#include "figure.h"

#include <stdio.h>

/* The script draws to gnuplot's standard output, so it holds no file name. */
void write_script(const figure *picture, FILE *script);

#endif
