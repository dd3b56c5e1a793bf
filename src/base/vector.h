/* Dense vectors of any length. Sums have the same order on any number of threads. */
#ifndef SF_BASE_VECTOR_H
#define SF_BASE_VECTOR_H

double sf_vector_dot(int size, const double *x, const double *y);
double sf_vector_norm(int size, const double *x);
/* y += factor x */
void sf_vector_add(int size, double factor, const double *x, double *y);
/* sum = a x + b y, where sum may be either of them. */
void sf_vector_combine(int size, double a, const double *x, double b, const double *y, double *sum);
void sf_vector_clear(int size, double *y);
void sf_vector_copy(int size, const double *x, double *y);

#endif
