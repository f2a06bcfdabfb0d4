"""Writes a script whose assertions give z3's value for each operator on ground terms."""

import itertools
import re
import subprocess
from collections.abc import Iterator

BOOLS = ["true", "false"]
INTS = ["0", "1", "2", "7", "(- 1)", "-2", "(- 7)", "100000000000000000000"]
REALS = ["0.0", "1.0", "2.5", "-2.5", "(/ 1 3)", "(- 7.0)"]
UNARY_WORDS = "bvnot bvneg bvredand bvredor bvnego ubv_to_int bv2nat bv2int sbv_to_int bvadd"
BINARY_WORDS = """concat bvand bvor bvxor bvadd bvsub bvmul bvudiv bvurem bvshl bvlshr bvashr bvult
    bvugt bvule bvuge bvslt bvsgt bvsle bvsge bvnand bvnor bvxnor bvcomp bvsdiv bvsrem bvsmod bvuaddo
    bvusubo bvsaddo bvssubo bvumulo bvsmulo bvsdivo bvumul_noovfl bvsmul_noovfl bvsmul_noudfl
    ext_rotate_left ext_rotate_right = distinct"""


def apply(names: str | list[str], *choices: list[str]) -> Iterator[str]:
    for name in names.split() if isinstance(names, str) else names:
        for args in itertools.product(*choices):
            yield f"({name} {' '.join(args)})"


def booleans() -> Iterator[str]:
    yield from apply("not and or", BOOLS)
    yield from apply("and or => implies xor = iff distinct", BOOLS, BOOLS)
    yield from apply("and or => xor = distinct ite if", BOOLS, BOOLS, BOOLS)
    counts = ["(_ at-most 1)", "(_ at-least 2)"]
    sums = [f"(_ {name} 3 1 2 3)" for name in ["pble", "pbge", "pbeq"]]
    yield from apply(counts + sums, BOOLS, BOOLS, BOOLS)


def numbers() -> Iterator[str]:
    for values in [INTS, REALS]:
        yield from apply("- abs to_real to_int is_int", values)
        yield from apply("+ - * <= < >= > = distinct", values, values)
        yield from apply("+ - * <= < >= > = distinct", values[1:4], values[1:4], values[1:4])
        # By zero, the standard leaves the value open.
        yield from apply("/", values, values[1:])
    yield from apply("+ < =", INTS[:3], REALS[:3])
    yield from apply("div mod rem", INTS, INTS[1:])
    yield from apply("div /", INTS[3:], INTS[2:4], INTS[4:6])
    yield from apply(["(_ divisible 2)", "(_ divisible 7)"], INTS)
    yield from apply("ite", BOOLS, INTS[:2], INTS[2:4])


def arrays() -> Iterator[str]:
    for index, keys in [("Int", ["0", "1"]), ("Bool", BOOLS), ("(_ BitVec 1)", ["#b0", "#b1"])]:
        constants = list(apply([f"(as const (Array {index} Int))"], ["0", "1"]))
        once = list(apply("store", constants, keys, ["1"]))
        twice = list(apply("store", once[:2], keys, ["0", "1"]))
        yield from apply("select", constants + once + twice, keys)
        yield from apply("=", constants + once, constants + once + twice)


def words() -> Iterator[str]:
    edges = [0, 1, 3, 65, 2**64, 2**65 - 1]
    for width, values in [(1, [0, 1]), (3, list(range(8))), (65, edges)]:
        constants = [f"(_ bv{value} {width})" for value in values]
        yield from apply(UNARY_WORDS, constants)
        yield from apply(BINARY_WORDS, constants, constants)
        names = ["zero_extend", "sign_extend", "rotate_left", "rotate_right"]
        indexed = [f"(_ {name} {k})" for name in names for k in [0, 1, 4]]
        slices = [f"(_ extract {width - 1} {width // 2})", f"(_ extract {width // 2} 0)"]
        yield from apply([*indexed, *slices, "(_ repeat 1)", "(_ repeat 3)"], constants)
        yield from apply([f"(_ int_to_bv {width})", f"(_ int2bv {width})"], INTS)
    literals = ["#x3", "#xA", "#b0110"]
    yield from apply("concat bvand bvor bvxor bvadd bvmul", literals, literals, literals)


def main() -> None:
    terms = [*booleans(), *numbers(), *arrays(), *words()]
    script = "(check-sat)\n" + "".join(f"(eval {term} :completion true)\n" for term in terms)
    # z3 lacks `divisible`, so it gets the standard's definition.
    script = re.sub(r"\(\(_ divisible (\d+)\) (.*)\) :", r"(= (mod \2 \1) 0) :", script)
    z3 = subprocess.run(["z3", "-in"], input=script, capture_output=True, text=True, check=True)
    answer, *values = z3.stdout.splitlines()
    assert answer == "sat"
    for term, value in zip(terms, values, strict=True):
        print(f"(assert (= {term} {value}))")


if __name__ == "__main__":
    main()
