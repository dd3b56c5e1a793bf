/* libslipfem-umat.so. examples/umat/umat.f calls it, and docs/umat.md describes both. */
#ifndef SF_UMAT_UMAT_H
#define SF_UMAT_UMAT_H

enum { SLIPFEM_UMAT_GO_ON, SLIPFEM_UMAT_WARN, SLIPFEM_UMAT_STOP };

/* The arguments are UMAT's own, so matrices are by columns. Any result but SLIPFEM_UMAT_GO_ON comes with a
 * message, padded with blanks. Any number of threads may call it at once. */
__attribute__((visibility("default"))) int
slipfem_umat_thermal(double stress[], double statev[], double ddsdde[], double *sse, double *spd, double *rpl,
                     double ddsddt[], double drplde[], double *drpldt, double *pnewdt, const double props[],
                     const double dfgrd0[9], const double dfgrd1[9], const double drot[9], double dtime,
                     double temp, double dtemp, const int jstep[4], int ndi, int nshr, int nstatv, int nprops,
                     char message[], int message_length);

/* The same, for a material without a temperature. */
__attribute__((visibility("default"))) int
slipfem_umat(double stress[], double statev[], double ddsdde[], double *sse, double *spd, double *pnewdt,
             const double props[], const double dfgrd0[9], const double dfgrd1[9], const double drot[9],
             double dtime, const int jstep[4], int ndi, int nshr, int nstatv, int nprops, char message[],
             int message_length);

#endif
