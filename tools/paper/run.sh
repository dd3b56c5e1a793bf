#!/bin/sh
# Usage: tools/paper/run.sh SLIPFEM FOLDER [OPTION...]
# Solves the paper's examples under both models, and gathers them in FOLDER/report.html. The options go to every
# comparison. Run it from the root of the repository.
set -eu

slipfem=$1 folder=$2
shift 2

# The paper's tables are of the textbook iteration; the default tolerance would end it before its order shows.
plain() {
  compare "$@" --set solver.newton=plain --set solver.tolerance=1e-10
}

# compare NAME EXAMPLE TITLE [OPTION...]
compare() {
  name=$1 example=$2 title=$3
  shift 3
  echo "$folder/$name: $title"
  "$slipfem" compare "examples/$example.yaml" --output "$folder/$name" --set "title='$title'" --quiet "$@"
  names="${names:-} $name"
}

compare cylinder cylinder 'Cylinder compressed along [011]' "$@"
compare shear shear 'Simple shear, with every displacement prescribed' "$@"
# That leaves Newton nothing to solve. Nor would free sides, unless the crystal is oblique.
plain shear-free shear 'Shear of an oblique crystal with free sides: plain Newton' "$@" \
  --set 'regions.0.orientation.bunge=[20, 35, 10]' \
  --set 'steps.0.boundary=[{nodes: xmin, ux: 0}, {nodes: zmin, uy: 0, uz: 0}, {nodes: zmax, uy: 2, uz: 0}]'
for kind in a b c; do
  compare flange-$kind flange-$kind "Flange ($kind), hex8" "$@"
  compare flange-$kind-fbar flange-$kind "Flange ($kind), hex8-fbar" "$@" --set mesh.element=hex8-fbar
done
plain flange-plain flange-a 'Flange (a): plain Newton' "$@"
compare texture texture 'Texture of a polycrystal in tension' "$@"

set --
for name in $names; do set -- "$@" "$folder/$name"; done
"$slipfem" report "$@" --output "$folder"
