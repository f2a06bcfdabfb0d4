#!/bin/bash
# Lints the Python package, installs it in both ways outside the checkout, and tests it.
set -euo pipefail
cd "$(dirname "$0")"
root=$(git rev-parse --show-toplevel)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
step() { printf '\n== Python: %s (at %d s)\n' "$1" "$SECONDS"; }

# Both builds are unoptimised, and share their dependencies.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target/python}
export MATURIN_PEP517_ARGS="--profile dev" MATURIN_PEP517_USE_BASE_PYTHON=1
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1 PYTHONDONTWRITEBYTECODE=1

# Runs each Python example of a page in the environment $1. A comment states what a line prints.
run_examples() {
  mkdir -p "$scratch/examples"
  (cd "$scratch/examples" && "$1/bin/python" "$root/python/tests/examples.py" "$2")
}

step "Wheel"
python3 -m venv "$scratch/wheel"
tools=$scratch/wheel/bin
"$tools/pip" wheel --no-deps --wheel-dir "$scratch/dist" .
wheels=("$scratch"/dist/sworn-*-abi3-*.whl)
"$tools/pip" install "${wheels[0]}"
run_examples "$scratch/wheel" "$root/README.md"
run_examples "$scratch/wheel" "$root/docs/python.md"
"$tools/sworn" --proof "$scratch/p.cert" "$root/examples/schedule.smt2"
"$tools/sworn-check" "$root/examples/schedule.smt2" "$scratch/p.cert"

step "Installation from git"
python3 -m venv "$scratch/git"
tools=$scratch/git/bin
# Older versions of pip take such a URL only if it names a host.
"$tools/pip" install --no-compile --requirement requirements-dev.txt \
  "sworn[cluster] @ git+file://localhost$root@$(git rev-parse HEAD)#subdirectory=python"
run_examples "$scratch/git" "$root/README.md"

step "Lints"
cargo fmt --check
PYO3_PYTHON=$tools/python cargo clippy --quiet --locked -- -D warnings
"$tools/ruff" check --no-cache .
"$tools/ruff" format --no-cache --check .
"$tools/mypy" --strict --cache-dir "$scratch/mypy" sworn backend benchmarks

step "Tests"
cp -r tests "$scratch/tests"
cd "$scratch/tests"
"$tools/pytest" --quiet

step "Done"
