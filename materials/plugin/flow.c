/* A plug-in's flow law for one slip system, completed with its slope, inverse and sharpness. */
#include "materials/plugin/adapters.h"

static const double least_rate = 1e-300;

static double not_negative(double x) {
  return x >= 0 ? x : NAN;
}

sf_system_flow sf_system_flow_of(const sf_choice *choice, int family, double temperature, double sharpness) {
  sf_system_flow flow = {.law = sf_adapter_of(choice->descriptor)->flow, .sharpness = sharpness};
  sf_family_parameters(choice, family, temperature, flow.parameters);
  return flow;
}

double sf_flow_rate(const sf_system_flow *flow, double ratio) {
  return isfinite(ratio) ? not_negative(flow->law->rate(flow->parameters, ratio)) : NAN;
}

double sf_flow_slope_by_differences(const sf_system_flow *flow, double ratio) {
  const double h = 1e-4 * fmax(ratio, 1e-6) / flow->sharpness, low = fmax(ratio - h, 0), high = ratio + h;
  return (sf_flow_rate(flow, high) - sf_flow_rate(flow, low)) / (high - low);
}

/* The secant method on the logarithms, which is exact for a power law. It keeps a bracket, and bisects that
 * when a step leaves it, and every other time once progress is slow. */
double sf_flow_ratio_by_search(const sf_system_flow *flow, double rate) {
  double low = 0, high = INFINITY, x = 1, last_x = NAN, last_miss = NAN;
  for (int iteration = 0; iteration < 200; iteration++) {
    const double miss = log(sf_flow_rate(flow, x)) - log(rate);
    if (isnan(miss)) return NAN;
    *(miss > 0 ? &high : &low) = x;
    if (fabs(miss) < 1e-13 * flow->sharpness || low > (1 - 1e-14) * high) break;
    const double exponent = iteration == 0 ? flow->sharpness : (miss - last_miss) / log(x / last_x);
    const double next = x * exp(-miss / exponent);
    const bool trusted = next > low && next < high && (iteration < 10 || iteration % 2 == 0);
    last_x = x;
    last_miss = miss;
    x = trusted ? fmin(next, 1e3 * x) : isinf(high) ? 2 * x : 0.5 * (low + high);
  }
  return x;
}

double sf_flow_slope(const sf_system_flow *flow, double ratio) {
  if (!isfinite(ratio)) return NAN;
  /* At zero itself, a derivative that is written as n rate/ratio is 0/0. */
  return flow->law->derivative ? flow->law->derivative(flow->parameters, fmax(ratio, 1e-100))
                               : sf_flow_slope_by_differences(flow, ratio);
}

double sf_flow_ratio(const sf_system_flow *flow, double rate) {
  if (!isfinite(rate)) return NAN;
  rate = fmax(rate, least_rate);
  return flow->law->inverse ? not_negative(flow->law->inverse(flow->parameters, rate))
                            : sf_flow_ratio_by_search(flow, rate);
}

/* The largest stress exponent, d ln rate/d ln ratio, at ratios up to 2. */
double sf_flow_sharpness(const sf_system_flow *flow) {
  const double h = 1e-6;
  double sharpness = 1;
  for (int k = 1; k <= 40; k++) {
    const double below = sf_flow_rate(flow, 0.05 * k * (1 - h)), at = sf_flow_rate(flow, 0.05 * k);
    if (below > least_rate && isfinite(at)) sharpness = fmax(sharpness, log(at / below) / h);
  }
  return sharpness;
}

sf_status sf_plugin_flow_check(const sf_material *material, const sf_choice *choice, int family,
                               sf_error *error) {
  const sf_system_flow flow = sf_system_flow_of(choice, family, material->temperature, 1);
  SF_TRY(sf_plugin_check(&flow.law->about, flow.parameters, error));
  const double at_rest = flow.law->rate(flow.parameters, 0);
  if (at_rest != 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the flow law '%s' gives a slip rate of %g at no stress; its rate must be 0 at a ratio of 0",
             flow.law->about.name, at_rest);
  return SF_OK;
}
