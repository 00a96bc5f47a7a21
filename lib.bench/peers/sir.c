/* The SIR model in the form that deSolve calls. */
static double parameters[3];

void start(void (*copy)(int *, double *))
{
    int count = 3;
    copy(&count, parameters);
}

void rates(int *size, double *time, double *y, double *change, double *extra, int *extras)
{
    double infections = parameters[0] * y[0] * y[1] / parameters[2], removals = parameters[1] * y[1];
    change[0] = -infections;
    change[1] = infections - removals;
    change[2] = removals;
}
