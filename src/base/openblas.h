/* What slipfem calls in OpenBLAS. It is declared here because <cblas.h> may be Netlib's, as on Fedora, which
 * lacks the functions for threads, or may not be on the path at all. */
#ifndef SF_BASE_OPENBLAS_H
#define SF_BASE_OPENBLAS_H

int openblas_get_num_threads(void);
void openblas_set_num_threads(int num_threads);

/* The triangular solve of the Fortran interface, which OpenBLAS writes in C, with no hidden lengths. */
void dtrsm_(const char *side, const char *triangle, const char *transposed, const char *diagonal,
            const int *rows, const int *columns, const double *factor, const double *matrix,
            const int *matrix_stride, double *right, const int *right_stride);

#endif
