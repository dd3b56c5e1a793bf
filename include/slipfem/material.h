/* Materials: constant descriptors that say what a case may choose, and a pure update of eight points. */
#ifndef SLIPFEM_MATERIAL_H
#define SLIPFEM_MATERIAL_H

#include "slipfem/error.h"
#include "slipfem/isa.h"
#include "slipfem/tensor.h"

enum { SF_MAX_PARAMETERS = 12, SF_MAX_FAMILIES = 8, SF_MAX_SYSTEMS = 48, SF_MAX_SYMMETRIES = 24 };
enum { SF_MAX_TWIN_FAMILIES = 4, SF_MAX_TWINS = 24 }; /* beside the slip families and systems */

/* ---- What a case may choose ---- */

typedef enum {
  SF_NUMBER,
  SF_PER_FAMILY,      /* one number, or a list with one per family: of slip, or in a law of twins, of those */
  SF_WORD,            /* one of `words`; the value is its index, and the default is the first */
  SF_PER_SLIP_FAMILY, /* in a law of twins */
  SF_COMPONENTS       /* a list of `components` numbers, which take the place of the families */
} sf_parameter_kind;

typedef struct {
  const char *key;
  const char *help;
  sf_parameter_kind kind;
  double low, high; /* the range; either end may be infinite */
  bool above_low;   /* `low` itself is excluded */
  bool below_high;  /* `high` itself is excluded */
  bool optional;    /* `fallback` stands in when the key is left out */
  double fallback;
  const char *const *words; /* ends with NULL */
  int components;
  bool may_be_uniform; /* one number may stand for all the components */
  bool is_fixed;       /* it cannot be a table of temperature */
} sf_parameter;

/* The first member of every model, law, energy, class of moduli and lattice. */
typedef struct {
  const char *name;
  const char *help;
  const sf_parameter *parameters;
  int parameter_count;
} sf_descriptor;

typedef enum {
  SF_MODELS,
  SF_ENERGIES,
  SF_MODULI, /* symmetry classes; a case names none, but gives the keys of one */
  SF_LATTICES,
  SF_FLOW_LAWS,
  SF_HARDENING_LAWS,
  SF_BACK_STRESSES, /* a material may do without this kind, and all that follow */
  SF_TWINNING,      /* it brings the next two */
  SF_TWIN_FLOW_LAWS,
  SF_TWIN_HARDENING_LAWS,
  SF_REORIENTATION,
  SF_NON_SCHMID,
  SF_STATIC_RECOVERY,
  SF_GND,
  SF_TEMPERATURE, /* sf_material_prepare chooses it. From here on, a material need not be a crystal */
  SF_EXPANSION,
  SF_HEATING,
  SF_KIND_COUNT
} sf_kind;

/* Whether the kind has one descriptor, which a material either has or lacks. */
static inline bool sf_is_option(sf_kind kind) {
  return kind == SF_TWINNING || kind >= SF_REORIENTATION;
}

/* Every descriptor of one kind, ending with NULL. The instruction set must be available. */
const sf_descriptor *const *sf_catalog(sf_isa isa, sf_kind kind);
/* NULL if there is none of that name, in any letter case. */
const sf_descriptor *sf_catalog_find(sf_isa isa, sf_kind kind, const char *name);

/* A descriptor with values[p][family] for its parameter p. A single number fills its whole row. */
typedef struct {
  const sf_descriptor *descriptor;
  double values[SF_MAX_PARAMETERS][SF_MAX_FAMILIES];
} sf_choice;

/* The descriptor with its defaults; a parameter that has none is NaN until it is set. */
sf_choice sf_choose(const sf_descriptor *descriptor);
/* Sets one parameter for every family; false if the descriptor has no such key. */
bool sf_choice_set(sf_choice *choice, const char *key, double value);

/* A function that is linear between its entries, whose x rise. The arrays are borrowed. */
typedef struct {
  int count;
  const double *x, *y;
} sf_polyline;

enum { SF_EVERY_FAMILY = -1 };

/* A parameter as a function of the temperature. */
typedef struct {
  sf_kind kind;
  int parameter, family;
  sf_polyline values;
  sf_place place; /* for messages */
} sf_parameter_table;

/* ---- Lattices ---- */

/* Unit vectors in crystal axes. */
typedef struct {
  double direction[3], normal[3];
  int family;
} sf_slip_system;

/* The systems of a family follow each other. */
typedef struct {
  int count, family_count;
  sf_slip_system systems[SF_MAX_SYSTEMS];
  const char *family_names[SF_MAX_FAMILIES]; /* NULL for one whose systems the case lists */
  /* NULL, or count x count by rows: how much slip on a column's system hardens a row's. Borrowed. */
  const double *interaction;
} sf_slip;

/* One system, which stands for all its images. Only a hexagonal lattice has a fourth index. */
typedef struct {
  const char *name, *help;
  double plane[4], direction[4];
  bool is_default;
} sf_slip_family;

typedef struct {
  sf_slip_family family;
  double (*shear)(double c_over_a); /* negative where the twin shears against the direction */
} sf_twin_family;

typedef struct {
  sf_descriptor descriptor;
  const sf_slip_family *families; /* ends with a NULL name */
  /* Fills in the proper rotations that map the lattice onto itself, and returns their number. */
  int (*symmetries)(sf_matrix rotations[SF_MAX_SYMMETRIES]);
  const sf_twin_family *twins; /* NULL, or it ends with a NULL name */
} sf_lattice;

/* Systems that shear only along their direction. The `interaction` among them is NULL, or has a row for each
 * slip family and then each twin family, and a column for each twin family. */
typedef struct {
  sf_slip variants;
  double shears[SF_MAX_TWIN_FAMILIES];
} sf_twins;

/* c/a of a hexagonal lattice; 0 for any other, or for none. */
double sf_axial_ratio(const sf_choice *lattice);
/* A plane's normal or a direction in crystal axes, from three indices or, if c_over_a > 0, three or four. */
void sf_indexed_vector(const double indices[], int count, bool is_plane, double c_over_a, double unit[3]);
/* The systems of the lattice's default families. */
void sf_default_slip(const sf_choice *lattice, sf_slip *slip);
/* Adds a family, plane by plane. `slip` must have room for it. */
void sf_add_slip_family(const sf_choice *lattice, const sf_slip_family *family, sf_slip *slip);
/* Likewise. False if the family has no shear at this axial ratio. */
bool sf_add_twin_family(const sf_choice *lattice, const sf_twin_family *family, sf_twins *twins);
/* The index of the system with that plane and direction, whatever their signs; -1 if there is none. */
int sf_find_slip_system(const sf_slip *slip, const sf_slip_system *system);
/* Whether a symmetry of the lattice turns one into the other. */
bool sf_equivalent_systems(const sf_lattice *lattice, const sf_slip_system *a, const sf_slip_system *b);

/* ---- Variables ---- */

enum {
  SF_MAX_VARIABLES = 40,
  SF_MAX_COMPONENTS = 1000,
  SF_PER_SYSTEM = -1,
  SF_PER_TWIN = -2,
  SF_NOT_STORED = -1
};

struct sf_material;

/* What a model or law keeps in the state of a point, or derives from it. A list ends with a NULL name. */
typedef struct {
  const char *name; /* in a case, the results and the C interface */
  const char *help;
  int count;          /* of components, or SF_PER_SYSTEM, or SF_PER_TWIN */
  bool internal;      /* of use to the model alone: no case can ask for it */
  bool optional;      /* stored only if it is needed or asked for */
  const char *column; /* what tables call it, if not `name` */
  /* NULL for a variable that is stored. */
  double (*derive)(const struct sf_material *material, const double (*state)[SF_LANES], int lane,
                   int component);
} sf_variable;

/* A variable of a prepared material. */
typedef struct {
  const sf_variable *declared;
  int count;
  int row; /* its first in the state, or SF_NOT_STORED */
} sf_state_variable;

/* The list of a model or law; an empty one for a NULL descriptor, or one that has no variables. */
const sf_variable *sf_variables_of(sf_kind kind, const sf_descriptor *descriptor);

/* ---- A material ---- */

typedef struct sf_material {
  /* One choice of each kind, all for the same instruction set. A model that is no crystal has only the
   * first three, or without an energy only the first: the descriptors of the rest are NULL. */
  sf_choice choices[SF_KIND_COUNT];
  sf_slip slip;
  bool small_strain;

  /* Filled in by sf_material_prepare. */
  bool rate_independent;
  double moduli[6][6], compliance[6][6]; /* Mandel, in crystal axes */
  struct sf_crystal *crystal;            /* constants of the slip systems, private to the models */
  int state_size, memo_size;             /* numbers per point */
  double rate_sensitivity;               /* d ln τ / d ln γ̇ of a crystal's most viscous family, roughly */
  int variable_count;
  sf_state_variable variables[SF_MAX_VARIABLES]; /* the model's, in their order, then those of its laws */
  int requested_size;                            /* the part of state_size that sf_material_request added */
  double latent_excess; /* the most by which two virgin systems harden each other more than themselves */
  int first_variable[SF_KIND_COUNT]; /* of each choice, among the variables */
  double coldest, hottest;           /* that all the tables reach */

  /* Given, like the choices. */
  sf_twins twins;
  double temperature; /* at the start, in kelvin; or 0. The values of the choices, and the moduli, are at this
                         one */
  int table_count;
  const sf_parameter_table *tables; /* borrowed */
  sf_polyline yield;                /* stress against plastic strain, for a model that takes one */
} sf_material;

/* Checks the choices against each other and derives the rest. On SF_BAD_INPUT, `culprit` is the choice at
 * fault and the message has no place, which the caller knows, unless it is about a table. */
sf_status sf_material_prepare(sf_material *material, sf_kind *culprit, sf_error *error);
/* Whether every symmetry of the lattice keeps the moduli. The material need not be prepared. */
bool sf_moduli_suit_lattice(const sf_material *material);
/* Frees what sf_material_prepare made. Safe on a material that was never prepared. */
void sf_material_release(sf_material *material);

/* The choice of that kind, with its values at a temperature. */
sf_choice sf_choice_at(const sf_material *material, sf_kind kind, double temperature);
/* How many different values a parameter of that kind has. */
int sf_value_count(const sf_material *material, sf_kind kind, const sf_parameter *parameter);

/* NULL if the prepared material has no such variable, or keeps it to itself. */
const sf_state_variable *sf_material_variable(const sf_material *material, const char *name);
/* Makes that variable available, if there is one. This may add rows at the end of the state, so it comes
 * before any state is made. */
void sf_material_request(sf_material *material, const char *name);

static inline bool sf_variable_is_available(const sf_state_variable *variable) {
  return variable->row != SF_NOT_STORED || variable->declared->derive;
}

/* One component of an available variable. */
static inline double sf_variable_value(const sf_material *material, const sf_state_variable *variable,
                                       const double (*state)[SF_LANES], int lane, int component) {
  return variable->row == SF_NOT_STORED ? variable->declared->derive(material, state, lane, component)
                                        : state[variable->row + component][lane];
}

/* Where an update's own iteration starts. This changes its cost, never its answer. */
typedef enum {
  SF_START_COLD,      /* from the committed state; the memo is not read */
  SF_START_INCREMENT, /* the memo is that of the converged increment before this one */
  SF_START_ITERATE    /* the memo is that of the previous iterate of this increment */
} sf_start;

#define SF_ROUNDED_SENSITIVITY 0.002

/* What all points of a sweep share. Zero is a valid setting for everything but dt. */
typedef struct {
  double dt;
  sf_start start;
  double dt_ratio;  /* SF_START_INCREMENT: dt over that of the increment before */
  double tolerance; /* relative accuracy of the tangent (the stress gets its square); 0 for round-off */
  /* 0 for the true response. Otherwise the typical strain of the increment: the model may then answer with
   * its response linearised near the stress that the memo predicts, which speeds up the global iteration.
   * The trial state of such an update must not be committed. */
  double carried_strain;
  /* With a carried strain: the share of the increment's secant stiffness that is added to the tangent, to
   * damp an iteration that is still far from the solution. */
  double damping;
  /* With a carried strain: a rate sensitivity to round off any flow law that is sharper than that. */
  double smoothing;
  /* If not 0, the typical strain of the increment, about which a rate-independent law is rounded off to the
   * rate sensitivity SF_ROUNDED_SENSITIVITY. Unlike the settings above, this changes the true response. */
  double rounded_strain;
  /* If above 1, the tangent is that of a disturbance that grows over so many increments: the viscosity of
   * flow is divided by it. For tests of stability only. */
  double horizon;
  /* The trial state gets its resistances and back stresses to second order, rather than by backward Euler. */
  bool second_order;
  /* As `damping`, but for each point times its own recent step over the carried strain. */
  double local_damping;
  /* That prescribed for the end of the increment, to which a point adds its own heating; 0 keeps the last. If
   * negative, the laws see just what they saw last. */
  double temperature;
} sf_sweep;

typedef enum {
  SF_POINT_OK,
  SF_POINT_INVERTED,
  SF_POINT_UNCONVERGED,
  SF_POINT_BEYOND_TABLE /* too hot or too cold for a table of the material */
} sf_point_status;

/* One block of points. Every lane must hold a valid point: pad a short block with copies. */
typedef struct {
  const double (*F)[SF_LANES];     /* 9, by rows */
  const double (*state)[SF_LANES]; /* state_size, as committed */
  double (*trial)[SF_LANES];       /* out: state_size */
  double (*memo)[SF_LANES];        /* in and out: memo_size; or NULL, with SF_START_COLD */
  double (*stress)[SF_LANES];      /* out: 6, second Piola stress S (small strain: σ), Mandel */
  double (*tangent)[SF_LANES]; /* out: 36 by rows, dS/dA with A = (FᵀF − I)/2 (small strain: dσ/dε) */
  sf_point_status status[SF_LANES]; /* out; the other outputs of a lane that is not OK mean nothing */
  const double *temperature;        /* NULL, or one for each lane in place of the sweep's */
} sf_batch;

/* What a state says about its point. A model that is no crystal has zeros for slip and resistance. */
typedef struct {
  sf_matrix Fe;      /* from crystal axes to sample axes; its rotation is the lattice orientation */
  double slip;       /* accumulated, summed over the systems */
  double resistance; /* mean over the systems */
  double system_slip[SF_MAX_SYSTEMS]; /* accumulated |Δγ| */
  double system_resistance[SF_MAX_SYSTEMS];
  double stored_energy; /* in the back stresses, per reference volume */
  double dissipation;   /* Σ τ Δγ so far, less that */
} sf_point_outputs;

/* Means over a material's reference volume. */
typedef struct {
  double twin_fraction, reoriented_fraction;
} sf_commit_context;

typedef struct {
  sf_descriptor descriptor;
  bool is_crystal;            /* has a lattice, a flow law and a hardening law */
  const char *default_energy; /* a name among SF_ENERGIES; NULL if `prepare` finds the moduli instead */
  bool default_energy_only;
  sf_status (*prepare)(sf_material *material, sf_kind *culprit, sf_error *error); /* may be NULL */
  /* Writes the virgin state of one lane. */
  void (*init)(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES], int lane);
  /* Pure: reads only its arguments, and writes only the batch's outputs. */
  void (*update)(const sf_material *material, const sf_sweep *sweep, sf_batch *batch);
  void (*outputs)(const sf_material *material, const double (*state)[SF_LANES], int lane, sf_matrix F,
                  sf_point_outputs *outputs);
  bool has_history; /* it is no crystal, but its stress may depend on the path or on time all the same */
  const sf_variable
      *variables;   /* or NULL; those that are stored have their rows before `prepare` is called */
  bool takes_yield; /* sf_material.yield */
  bool dissipates;  /* it is no crystal, but gives the dissipation that heating needs */
  /* NULL, or what changes a block of states once they are committed. `context` is what the caller has
   * measured over the whole material. Returns the lanes that changed, as bits. */
  unsigned (*after_commit)(const sf_material *material, const sf_commit_context *context,
                           double (*state)[SF_LANES]);
} sf_material_model;

/* A crystal's state starts with its accumulated slip, so that averages need no call per point. */
enum { SF_STATE_SLIP = 0 };

static inline const sf_material_model *sf_material_model_of(const sf_material *material) {
  return (const sf_material_model *)material->choices[SF_MODELS].descriptor;
}

static inline bool sf_material_is_inelastic(const sf_material *material) {
  return sf_material_model_of(material)->is_crystal || sf_material_model_of(material)->has_history;
}

/* NULL for a material that is no crystal. */
static inline const sf_lattice *sf_material_lattice(const sf_material *material) {
  return (const sf_lattice *)material->choices[SF_LATTICES].descriptor;
}

#endif
