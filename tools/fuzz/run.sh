#!/bin/sh
# Usage: tools/fuzz/run.sh FOLDER SECONDS [TARGET...]
# Runs FOLDER/fuzzer on each target of FOLDER/corpus in turn. Logs and failing inputs go to FOLDER/findings.
set -eu
folder=$(realpath "$1") seconds=$2
shift 2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R examples/. tools/fuzz/*.yaml "$scratch"
cd "$scratch"
mkdir -p "$folder/findings"

status=0
for target in ${*:-$(ls "$folder/corpus")}; do
  log=$folder/findings/$target.log
  if SLIPFEM_FUZZ_TARGET=$target "$folder/fuzzer" -max_total_time="$seconds" -max_len=16384 -timeout=10 \
    -artifact_prefix="$folder/findings/$target-" "$folder/corpus/$target" >"$log" 2>&1; then
    echo "ok   $target: $(tail -n 1 "$log")"
  else
    echo "FAIL $target: see $log"
    status=1
  fi
done
exit $status
