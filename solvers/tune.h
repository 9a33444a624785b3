#ifdef TUNING
#include <stdlib.h>
#define TUNE(name, value) ({ static int got; static double v; if (!got) { const char *e = getenv(#name); v = e ? atof(e) : (value); got = 1; } v; })
#else
#define TUNE(name, value) (value)
#endif
