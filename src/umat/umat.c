#include "umat/umat.h"

#include "umat/coupling.h"
#include "umat/workspace.h"

enum { JSTEP_NLGEOM = 2, JSTEP_PERTURBATION = 3 };

static const double cut_back = 0.5;

static sf_matrix by_columns(const double a[9]) {
  return (sf_matrix){{{a[0], a[3], a[6]}, {a[1], a[4], a[7]}, {a[2], a[5], a[8]}}};
}

static sf_status check_analysis(int ndi, int nshr, const int jstep[4], double dtime, sf_error *error) {
  if (ndi != 3 || (nshr != 1 && nshr != 3))
    SF_RAISE(
        error, SF_BAD_INPUT, SF_NOWHERE,
        "the element has %d direct and %d shear stresses; use solid, plane strain or axisymmetric elements, "
        "not plane stress, shells or beams",
        ndi, nshr);
  if (jstep[JSTEP_PERTURBATION] == 1)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "linear perturbation steps are not supported; use general steps");
  if (jstep[JSTEP_NLGEOM] != 1)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the step gives no deformation gradient, as JSTEP(3) is not 1; set NLGEOM=YES on every *STEP");
  if (!(dtime >= 0 && isfinite(dtime)))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "DTIME is %g; it must be finite and not negative", dtime);
  return SF_OK;
}

static sf_status check_arrays(const sf_material *material, const double statev[], int nstatv,
                              const double stress[], int ntens, sf_error *error) {
  const int needed = SF_STATEV_STATE + material->state_size;
  if (nstatv < needed)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "*DEPVAR is %d, but this material needs %d state variables",
             nstatv, needed);
  for (int i = 0; i < ntens && sf_umat_is_virgin(statev); i++)
    if (stress[i] != 0)
      SF_RAISE(
          error, SF_BAD_INPUT, SF_NOWHERE,
          "an initial stress would be lost, since the stress follows from the deformation; load the body in "
          "a first step instead");
  return SF_OK;
}

/* Under *ORIENTATION the axes of DFGRD1 turn with the material. The only sign of it is a DROT that stays the
 * identity in an increment with a spin. Other callers leave DROT so too, which is why this only warns. */
static bool axes_seem_to_turn(sf_matrix F0, sf_matrix F1, sf_matrix drot) {
  if (sf_norm(sf_sum(drot, -1, sf_identity())) != 0) return false;
  const sf_matrix half_gradient = sf_product(sf_sum(F1, -1, F0), sf_inverse(sf_sum(F1, 1, F0)));
  return sf_norm(sf_sum(half_gradient, -1, sf_transpose(half_gradient))) > 1e-7;
}

/* The first TEMP must be the material's, which also catches degrees Celsius and a job without temperatures.
 */
static sf_status take_temperature(sf_umat_point *point, const double statev[], double temp, double dtemp,
                                  sf_error *error) {
  const double initial = point->material->temperature;
  point->temperature = initial > 0 ? temp + dtemp : 0;
  if (initial == 0) return SF_OK;
  if (isnan(temp))
    SF_RAISE(
        error, SF_BAD_INPUT, SF_NOWHERE,
        "the material has a temperature, but is given no TEMP; use the umat.f that comes with this library");
  if (sf_umat_is_virgin(statev) && !(fabs(temp - initial) < 1e-3))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "TEMP starts at %g, and the block 'temperature' at %g K; give the same, in kelvin, by *INITIAL "
             "CONDITIONS, TYPE=TEMPERATURE",
             temp, initial);
  return SF_OK;
}

static sf_point_status update(sf_umat_point *point, const sf_umat_material *material, int ntens,
                              const sf_umat_coupling *coupling) {
  if (point->material->temperature > 0 && !(point->temperature > 0 && isfinite(point->temperature)))
    return SF_POINT_BEYOND_TABLE;
  const sf_point_status status = sf_umat_update(point);
  if (status != SF_POINT_OK || !material->is_coupled) return status;
  return sf_umat_couple(point, material->heat_share, ntens, coupling) ? SF_POINT_OK : SF_POINT_UNCONVERGED;
}

static int tell(int verdict, const char *text, char message[], int length) {
  for (int i = 0; i < length; i++) message[i] = *text ? *text++ : ' ';
  return verdict;
}

int slipfem_umat_thermal(double stress[], double statev[], double ddsdde[], double *sse, double *spd,
                         double *rpl, double ddsddt[], double drplde[], double *drpldt, double *pnewdt,
                         const double props[], const double dfgrd0[9], const double dfgrd1[9],
                         const double drot[9], double dtime, double temp, double dtemp, const int jstep[4],
                         int ndi, int nshr, int nstatv, int nprops, char message[], int message_length) {
  sf_workspace *workspace = sf_thread_workspace();
  if (!workspace) return tell(SLIPFEM_UMAT_STOP, "out of memory", message, message_length);
  const int ntens = ndi + nshr;
  const sf_umat_material *material = NULL;
  sf_umat_point point;
  sf_error error;
  *rpl = *drpldt = 0;
  if (check_analysis(ndi, nshr, jstep, dtime, &error) != SF_OK ||
      sf_workspace_material(workspace, props, nprops, &material, &error) != SF_OK)
    return tell(SLIPFEM_UMAT_STOP, error.message, message, message_length);
  point.material = &material->material;
  if (check_arrays(point.material, statev, nstatv, stress, ntens, &error) != SF_OK ||
      take_temperature(&point, statev, temp, dtemp, &error) != SF_OK ||
      sf_umat_load(&point, statev, props + SF_PROPS_BUNGE, &error) != SF_OK)
    return tell(SLIPFEM_UMAT_STOP, error.message, message, message_length);

  point.F = by_columns(dfgrd1);
  point.dt = dtime;
  for (int i = 0; i < ntens; i++) ddsddt[i] = drplde[i] = 0;
  const sf_point_status status =
      update(&point, material, ntens, &(sf_umat_coupling){rpl, ddsddt, drplde, drpldt});
  if (status != SF_POINT_OK) {
    *pnewdt = fmin(*pnewdt, cut_back);
    sf_umat_store_moduli(point.material, ntens, ddsdde);
    if (status != SF_POINT_BEYOND_TABLE) return SLIPFEM_UMAT_GO_ON;
    sf_error_set(
        &error, SF_BAD_INPUT, SF_NOWHERE,
        "TEMP + DTEMP is %g; with any heating, it must stay within the material's range of %g to %g K",
        point.temperature, point.material->coldest, point.material->hottest);
    /* In a coupled step, it may be only an iterate that overshoots. */
    return tell(material->is_coupled ? SLIPFEM_UMAT_WARN : SLIPFEM_UMAT_STOP, error.message, message,
                message_length);
  }
  sf_umat_store_response(&point, ntens, stress, ddsdde);
  sf_umat_store_state(&point, statev, sse, spd);

  if (workspace->has_warned || !axes_seem_to_turn(by_columns(dfgrd0), point.F, by_columns(drot)))
    return SLIPFEM_UMAT_GO_ON;
  workspace->has_warned = true;
  return tell(
      SLIPFEM_UMAT_WARN,
      "the material turns but DROT does not, as under *ORIENTATION, which makes the results WRONG; remove "
      "it from the section, and give Bunge angles instead",
      message, message_length);
}

int slipfem_umat(double stress[], double statev[], double ddsdde[], double *sse, double *spd, double *pnewdt,
                 const double props[], const double dfgrd0[9], const double dfgrd1[9], const double drot[9],
                 double dtime, const int jstep[4], int ndi, int nshr, int nstatv, int nprops, char message[],
                 int message_length) {
  double rpl, ddsddt[6], drplde[6], drpldt;
  return slipfem_umat_thermal(stress, statev, ddsdde, sse, spd, &rpl, ddsddt, drplde, &drpldt, pnewdt, props,
                              dfgrd0, dfgrd1, drot, dtime, NAN, 0, jstep, ndi, nshr, nstatv, nprops, message,
                              message_length);
}
