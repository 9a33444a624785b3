/* Kinetics whose constants are parameters. They have no stored reference. */
#ifndef PROBLEMS_KINETICS_H
#define PROBLEMS_KINETICS_H

#include "ivp.h"

enum { KINETICS_COUNT = 3 };

extern const ivp robertson_kinetics, hires_kinetics;
extern const ivp pathway_kinetics; /* in pathway.c */

#endif
