#!/bin/bash
# Builds the verified checker, replays its proofs, and compares it with z3 and with sworn-check.
# Usage: ci.sh FOLDER, where FOLDER holds optimised builds of sworn and sworn-check.
set -euo pipefail
programs=$(realpath "${1:?give the folder that holds sworn and sworn-check}")
cd "$(dirname "$0")"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
step() { printf '\n-- %s (at %d s)\n' "$1" "$SECONDS"; }
fail() { echo "$0: $1" >&2; exit 1; }
export PYTHONDONTWRITEBYTECODE=1

step "Lints"
mypy --strict --cache-dir "$scratch/mypy" Test/*.py
# The theorem is about compiled code only if nothing replaces a definition or escapes the kernel.
escapes='\b(sorry|admit|native_decide|bv_decide|unsafe|partial|extern|implemented_by|skipKernelTC)\b'
if grep -rnE --include='*.lean' --exclude-dir=.lake "$escapes|\+native|^[^|\`]*\baxiom +\w+ *[:({]" .; then
  fail "these lines escape the proof"
fi
lines=$(find Statement Soundness.lean -name '*.lean' -exec cat {} + | wc -l)
((lines < 1500)) || fail "the statement has $lines lines, which is too many to read with care"
if grep -rE '^import' Statement | grep -v ':import Statement\.'; then
  fail "the statement must stand alone"
fi

step "Lean"
version=$(sed 's/.*:v//' lean-toolchain)
if ! command -v lake > /dev/null; then
  micromamba create --yes --quiet --prefix "$scratch/lean" --override-channels \
    --channel conda-forge "lean4=$version"
  PATH=$PATH:$scratch/lean/bin
fi
[[ $(lean --version) == *"version $version,"* ]] || fail "Lean $version is needed"

step "The checker, its theorems, their axioms, and the scripts that have a model"
lake build --quiet --wfail sworn-check-verified Soundness Test

step "The proofs again, in the kernel alone"
# Each thread holds a copy of Lean's library.
LEAN_NUM_THREADS=2 lake env leanchecker Statement Checker Soundness

step "The meanings of the operators, against z3"
python3 Test/meanings.py > "$scratch/meanings.smt2"
lake env lean --run Test/Meanings.lean < "$scratch/meanings.smt2"

step "The verdicts, against sworn-check"
mkdir "$scratch/forgeries"
(cd ../.. && SWORN_FORGERIES=$scratch/forgeries cargo test --quiet --workspace --test checker)
python3 Test/compare.py "$programs" "$scratch/forgeries"
