/* What slipfem calls in OpenBLAS. It is declared here because <cblas.h> may be Netlib's, as on Fedora, which
 * lacks the functions for threads, or may not be on the path at all. */
#ifndef SF_BASE_OPENBLAS_H
#define SF_BASE_OPENBLAS_H

int openblas_get_num_threads(void);
void openblas_set_num_threads(int num_threads);

/* Of the Fortran interface, which OpenBLAS writes in C, with no hidden lengths. */
void dtrsm_(const char *side, const char *triangle, const char *transposed, const char *diagonal,
            const int *rows, const int *columns, const double *factor, const double *matrix,
            const int *matrix_stride, double *right, const int *right_stride);
void strsm_(const char *side, const char *triangle, const char *transposed, const char *diagonal,
            const int *rows, const int *columns, const float *factor, const float *matrix,
            const int *matrix_stride, float *right, const int *right_stride);
void sgemm_(const char *a_transposed, const char *b_transposed, const int *rows, const int *columns,
            const int *inner, const float *factor, const float *a, const int *a_stride, const float *b,
            const int *b_stride, const float *kept, float *c, const int *c_stride);

#endif
