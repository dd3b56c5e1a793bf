#include "output/ownership.h"

#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output/file.h"

enum { END_SIZE = 8192 };

/* Shell patterns for a name, and for the two ends of its content. Every output needs a row. The results of
 * every release must go on matching, so a new layout gets a new row. */
static const struct {
  const char *name, *content;
} signatures[] = {
    {"activity.csv", "increment,time,*_slip*_twins*_slip_shear*"},
    {"anisotropy.csv", "quantity,value\nr0,*\nbiaxial_stress,*"},
    {"average.csv", "increment,time,F11,F12,F13,F21,F22,F23,F31,F32,F33,P11,*"},
    {"case.yaml", "# The case as it ran, written by slipfem*"},
    {"checkpoint.bin", "slipfem checkpoint\n*"},
    {"comparison.csv", "quantity,*,largest,largest_relative,largest_time,*"},
    {"convergence.csv", "increment,time,iteration,residual,energy\n*"},
    {"crystals.csv", "first_element,last_element,material,name,lattice\n*"},
    {"cup.csv", "angle,height\n0,*"},
    {"cycles.csv", "cycle,time,component,peak_stress,valley_stress,*"},
    {"fatigue.csv", "cycle,grain,fatemi_socie,rank,system,*"},
    {"fitted_curves.csv", "curve,time,strain,measured,fitted,start\n*"},
    {"fitted_curves.csv", "curve,time,strain,measured,fitted,start,displacement,*"},
    {"fitted_material.yaml", "materials:\n*"},
    {"fitted_material.yaml", "# The best values of a fit that did not converge.\n*"},
    {"fitted_parameters.csv", "parameter,verdict,start,value,standard_error,*"},
    {"grains.csv", "time,grain,material,volume,current_volume,*"},
    {"indentation.csv", "tool,unloading,time,depth,load,hardness,*"},
    {"lattice_strains.csv", "increment,time,*_volume*"},
    {"measured_curves.csv", "curve,component,abscissa,abscissa_of,ordinate,ordinate_of,x,y\n*"},
    {"hill48.csv", "constant,from_r,from_stresses\n*"},
    {"misorientation.csv", "time,largest,mean\n*"},
    {"motion.csv", "increment,time\n*"},
    {"motion.csv", "increment,time,*_ur*"},
    {"motion.csv", "increment,time,phi1,Phi,phi2\n*"},
    {"mtex_*.txt", "phi1 Phi phi2 weight\n*.???? *.???? *.???? ?.??????e[-+]??\n*"},
    {"orientations.csv", "time,element,point,grain,weight,*"},
    {"pile_up.csv", "tool,face,x,y,z,height\n*"},
    {"preview*.html", "<!DOCTYPE html>\n*<footer>Checked by slipfem *"},
    {"r_values.csv", "angle,r,q,stress,slip*"},
    {"reactions.csv", "increment,time\n*"},
    {"reactions.csv", "increment,time,*_ux*"},
    {"report.html", "<!DOCTYPE html>\n*<footer>Drawn by slipfem *"},
    {"rim.csv", "angle,x0,y0,x,y,radius\n*"},
    {"section.csv", "angle,x0,y0,x,y,radius\n*"},
    {"slip_systems.csv", "material,name,system,family,plane,direction,n1,*"},
    {"summary.json", "{\n  \"status\": *\"instruction_set\": *\"peak_memory_bytes\": *"},
    {"surface.csv", "face,x,y,z,von_mises\n*"},
    {"surface_grains.csv", "face,grain,material,slip,red,green,blue\n*"},
    {"texture_components.csv", "material,time,kind,name,fraction,*"},
    {"tools.csv", "increment,time,*_ux*_area*"},
    {"twin_systems.csv", "material,name,system,family,plane,direction,n1,*"},
    {"vpsc_*.tex", "Final texture, written by slipfem\n*"},
    {"yield_locus.csv", "direction,s11,s22\n*"},
    {"*.pvd", "<?xml version=\"1.0\"?>\n<!-- Written by slipfem -->\n*"},
    {"*.pvt[iu]", "<?xml version=\"1.0\"?>\n<!-- Written by slipfem -->\n*"},
    {"*.svg", "<svg xmlns=*font-family=\"Helvetica,Arial,'Liberation Sans','DejaVu Sans',sans-serif\" *"},
    {"*.vt[iu]", "<?xml version=\"1.0\"?>\n<!-- Written by slipfem -->\n*"}};

/* In ASCII, so that no locale changes what matches. */
static bool read_ends(const char *path, off_t size, char text[2 * END_SIZE + 1]) {
  FILE *stream = fopen(path, "rb");
  if (!stream) return false;
  size_t length = fread(text, 1, END_SIZE, stream);
  if (length == END_SIZE && (size <= 2L * END_SIZE || fseeko(stream, -END_SIZE, SEEK_END) == 0))
    length += fread(text + length, 1, END_SIZE, stream);
  (void)fclose(stream);
  for (size_t i = 0; i < length; i++)
    if ((unsigned char)text[i] > 127) text[i] = '?';
  text[length] = '\0';
  return true;
}

/* 0 for anything but a plain file. */
static off_t size_of(const char *path) {
  struct stat about;
  return stat(path, &about) == 0 && S_ISREG(about.st_mode) ? about.st_size : 0;
}

static bool has_signature(const char *folder, const char *name) {
  char path[SF_PATH_SIZE], text[2 * END_SIZE + 1];
  sf_error ignored;
  if (sf_path_join(path, folder, name, &ignored) != SF_OK) return false;
  const off_t size = size_of(path);
  if (size == 0 || !read_ends(path, size, text)) return false;
  for (size_t k = 0; k < sizeof signatures / sizeof *signatures; k++)
    if (fnmatch(signatures[k].name, name, 0) == 0 && fnmatch(signatures[k].content, text, 0) == 0)
      return true;
  return false;
}

bool sf_file_is_ours(const char *folder, const char *name) {
  /* A fitted material has no signature of its own, so it counts only beside the table that is written before
   * it. */
  if (strcmp(name, "fitted_material.yaml") == 0 && !has_signature(folder, "fitted_parameters.csv"))
    return false;
  return has_signature(folder, name);
}

sf_status sf_file_protect(const char *folder, const char *name, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, name, error));
  if (size_of(path) == 0 || sf_file_is_ours(folder, name)) return SF_OK;
  if (access(path, R_OK) != 0) return sf_file_failure(path, "read", error);
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
           "the results would replace this file, which slipfem did not write; choose another folder with "
           "--output, or rename the file");
}

sf_status sf_files_protect(const char *folder, const char *const names[], sf_error *error) {
  for (; *names; names++) SF_TRY(sf_file_protect(folder, *names, error));
  return SF_OK;
}
