#!/bin/sh
# Usage: tools/fuzz/seed.sh BUILD CORPUS
# Fills CORPUS/TARGET with the examples, and with the files that the tests of the readers write.
set -eu
program=$(realpath "$1/slipfem") tests=$1/tests/input corpus=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for test in abaqus gmsh neper case refusals slip presets hardening; do
  TMPDIR=$scratch SLIPFEM=$program SLIPFEM_KEEP_FILES=1 "$tests/test_$test" >/dev/null
done
# These tests reuse their files, so each call of the program keeps a copy.
cat >"$scratch/keep" <<END
#!/bin/sh
find . -maxdepth 1 -type f -exec cp -t "\$(mktemp -d '$scratch/XXXXXX')" {} +
exec '$program' "\$@"
END
chmod +x "$scratch/keep"
SLIPFEM=$scratch/keep "${PYTHON:-/usr/bin/python3}" -B tools/run_tests.py tests/input/test_voxel*.py tests/input/test_tables.py \
  tests/fit/test_exports.py tests/cli/test_import.py tests/input/test_tessellations.py tests/input/test_plane_meshes.py >/dev/null
cp -R examples tests/cases "$scratch"
(cd "$scratch" && "$program" run examples/point.yaml --threads 1 >/dev/null)
for dropped in 0 1 2; do
  head -n -$dropped tools/fuzz/checkpoint.yaml >"$scratch/saved$dropped.yaml"
  "$program" run "$scratch/saved$dropped.yaml" --output "$scratch/saved$dropped" --threads 1 >/dev/null
done
number=0
for override in 'title="a b"' 'mesh.box.divisions=[2, 2, 2]' 'steps.0.increments=3' 'output=null' \
  'materials.b={preset: iron, hardening: {initial: 40}}' 'regions.0.grains={count: 3}'; do
  printf %s "$override" >"$scratch/$((number += 1)).set"
done

# collect TARGET TEST...: the files that pass find's tests, each content once
collect() {
  folder=$corpus/$1
  shift
  mkdir -p "$folder"
  find "$scratch" -type f -size -128k \( "$@" \) -exec sha1sum {} + | sort -u -k1,1 | cut -c43- |
    xargs -d '\n' cp --backup=numbered -t "$folder"
}

collect abaqus -name '*.inp'
collect gmsh -name '*.msh'
collect layer -name '[ab].msh'
collect tess -name '*.tess'
collect ori -name '*.ori'
collect vti -name '*.vti'
collect vtk -name '*.vtk'
collect tesr -name '*.tesr'
collect prisms -name 'grainID.txt'
collect dream3d -name '*.dream3d'
collect ang -name '*.ang'
collect ctf -name '*.ctf'
collect case -name '*.yaml'
collect override -name '*.set'
collect fit -path '*/fit/*.yaml'
collect curve -name 'data.txt' -o -name '*_export.csv' -o -name 'damask_*.csv'
collect grains -name 'grains*.csv' -o -name 'voxels*.csv' -o -name '[gt].txt'
collect damask -name material.yaml
collect import -name material.yaml -o -name load.yaml
collect texture -name '*.tex' -o -name '[gt].txt' -o -name 'grains*.csv' -o -name orientations.csv
collect results -path '*/results/*.csv'
collect summary -name summary.json
collect checkpoint -path '*/saved?/checkpoint.bin'
