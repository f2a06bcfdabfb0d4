"""Unsatisfiable problems of any size. Work that is quadratic in the size would never end."""

from collections.abc import Callable


def nested(depth: int) -> str:
    formula = "(and p " * depth + "(not p)" + ")" * depth
    return f"(declare-const p Bool) (assert {formula}) (check-sat)"


def negations(depth: int) -> str:
    formula = "(not " * depth + "p" + ")" * depth
    return f"(declare-const p Bool) (assert (xor p {formula})) (check-sat)"


def lets(depth: int) -> str:
    formula = "(let ((x (+ x 1))) " * depth + "(< x y)" + ")" * depth
    return f"(declare-const y Int) (assert (let ((x y)) {formula})) (check-sat)"


def implications(count: int) -> str:
    links = "".join(f"-{i} {i + 1} 0\n" for i in range(1, count))
    return f"p cnf {count} {count + 1}\n{links}1 0\n-{count} 0\n"


def queries(count: int) -> str:
    """Each has its own scope, and lemmas of congruence and of arithmetic."""
    return "(declare-fun f (Int) Int) (declare-const y Int)\n" + "".join(
        f"(push) (declare-const x Int) (assert (= x (+ y {i}))) (assert (< (f x) {i} (f (+ {i} y))))"
        " (check-sat) (pop)\n"
        for i in range(count)
    )


FAMILIES: list[tuple[Callable[[int], str], int]] = [
    (nested, 300_000),
    (negations, 300_000),
    (lets, 300_000),
    (implications, 300_000),
    (queries, 20_000),
]
