"""Names of z3py for what Sworn lacks. Each raises an error that says so."""

from collections.abc import Callable
from typing import NoReturn

from ._errors import Unsupported


def _missing(name: str, topic: str) -> Callable[..., NoReturn]:
    def refuse(*args: object, **options: object) -> NoReturn:
        raise Unsupported(f"{name} is not supported: Sworn has no {topic}")

    return refuse


Optimize = _missing("Optimize", "optimisation")

Fixedpoint = _missing("Fixedpoint", "Horn clauses")

Tactic = _missing("Tactic", "tactics")
Goal = _missing("Goal", "tactics")
Probe = _missing("Probe", "tactics")
Then = _missing("Then", "tactics")
AndThen = _missing("AndThen", "tactics")
OrElse = _missing("OrElse", "tactics")
With = _missing("With", "tactics")
Repeat = _missing("Repeat", "tactics")
TryFor = _missing("TryFor", "tactics")
ParOr = _missing("ParOr", "tactics")

String = _missing("String", "strings and sequences")
Strings = _missing("Strings", "strings and sequences")
StringVal = _missing("StringVal", "strings and sequences")
StringSort = _missing("StringSort", "strings and sequences")
SeqSort = _missing("SeqSort", "strings and sequences")
Length = _missing("Length", "strings and sequences")
Contains = _missing("Contains", "strings and sequences")
PrefixOf = _missing("PrefixOf", "strings and sequences")
SuffixOf = _missing("SuffixOf", "strings and sequences")
SubString = _missing("SubString", "strings and sequences")
IndexOf = _missing("IndexOf", "strings and sequences")
StrToInt = _missing("StrToInt", "strings and sequences")
IntToStr = _missing("IntToStr", "strings and sequences")
Unit = _missing("Unit", "strings and sequences")
Empty = _missing("Empty", "strings and sequences")
Re = _missing("Re", "strings and sequences")
InRe = _missing("InRe", "strings and sequences")
Star = _missing("Star", "strings and sequences")
Plus = _missing("Plus", "strings and sequences")
Range = _missing("Range", "strings and sequences")
Union = _missing("Union", "strings and sequences")

FP = _missing("FP", "floating point")
FPs = _missing("FPs", "floating point")
FPVal = _missing("FPVal", "floating point")
FPSort = _missing("FPSort", "floating point")
Float16 = _missing("Float16", "floating point")
Float32 = _missing("Float32", "floating point")
Float64 = _missing("Float64", "floating point")
RNE = _missing("RNE", "floating point")
RTZ = _missing("RTZ", "floating point")

SetSort = _missing("SetSort", "sets")
EmptySet = _missing("EmptySet", "sets")
FullSet = _missing("FullSet", "sets")
SetAdd = _missing("SetAdd", "sets")
SetDel = _missing("SetDel", "sets")
SetUnion = _missing("SetUnion", "sets")
SetIntersect = _missing("SetIntersect", "sets")
SetDifference = _missing("SetDifference", "sets")
IsMember = _missing("IsMember", "sets")
IsSubset = _missing("IsSubset", "sets")

RecFunction = _missing("RecFunction", "recursive definitions")
RecAddDefinition = _missing("RecAddDefinition", "recursive definitions")

Lambda = _missing("Lambda", "functions as arrays")
Map = _missing("Map", "functions as arrays")
AsArray = _missing("AsArray", "functions as arrays")
Default = _missing("Default", "functions as arrays")

Sqrt = _missing("Sqrt", "irrational numbers")
Cbrt = _missing("Cbrt", "irrational numbers")

PartialOrder = _missing("PartialOrder", "special relations")
LinearOrder = _missing("LinearOrder", "special relations")
TransitiveClosure = _missing("TransitiveClosure", "special relations")

Context = _missing("Context", "contexts")
main_ctx = _missing("main_ctx", "contexts")

Var = _missing("Var", "de Bruijn indices")
substitute_vars = _missing("substitute_vars", "de Bruijn indices")
