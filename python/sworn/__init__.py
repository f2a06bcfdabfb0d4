"""An SMT solver whose every answer is checked, with the names and behaviour of z3py.

>>> x, y = Ints("x y")
>>> solve(x + y == 10, x - y == 4)
[x = 7, y = 3]
"""

# fmt: off
from . import _native
from ._arithmetic import (
    ArithSortRef, ArithRef, IntNumRef, RatNumRef, IntSort, RealSort, IntVal, RealVal, RatVal, Q,
    Int, Ints, IntVector, FreshInt, Real, Reals, RealVector, FreshReal, ToReal, ToInt, IsInt, Abs,
    Sum, Product,
)
from ._arrays import (
    ArraySortRef, ArrayRef, ArraySort, Array, Select, Store, Update, K,
)
from ._bitvectors import (
    BitVecSortRef, BitVecRef, BitVecNumRef, BitVecSort, BitVecVal, BitVec, BitVecs, Concat, Extract,
    ZeroExt, SignExt, RepeatBitVec, BVRedAnd, BVRedOr, ULE, ULT, UGE, UGT, UDiv, URem, SRem, LShR,
    RotateLeft, RotateRight, BV2Int, Int2BV, BVAddNoOverflow, BVAddNoUnderflow, BVSubNoOverflow,
    BVSubNoUnderflow, BVMulNoOverflow, BVMulNoUnderflow, BVSDivNoOverflow, BVSNegNoOverflow,
)
from ._core import (
    DeclareSort, Function, FreshFunction, Const, Consts, FreshConst, BoolSort, BoolVal, Bool, Bools,
    BoolVector, FreshBool, And, Or, Not, Implies, Xor, If, Distinct, AtMost, AtLeast, PbLe, PbGe,
    PbEq, eq, substitute,
)
from ._datatypes import (
    DatatypeRef, DatatypeSortRef, Datatype, CreateDatatypes, EnumSort, TupleSort,
)
from ._errors import (
    Error, Unsupported, Rejected, Z3Exception,
)
from ._evaluate import (
    simplify,
)
from ._model import (
    FuncEntry, FuncInterp, ModelRef,
)
from ._parser import (
    parse_smt2_string, parse_smt2_file,
)
from ._predicates import (
    is_ast, is_sort, is_func_decl, is_expr, is_bool, is_arith, is_int_value, is_rational_value,
    is_bv, is_bv_value, is_array, is_quantifier, is_true, is_false, is_and, is_or, is_not,
    is_implies, is_eq, is_distinct, is_add, is_mul, is_div, is_idiv, is_mod, is_le, is_lt, is_ge,
    is_gt, is_to_real, is_to_int, is_select, is_store, is_sub, is_int, is_real, is_var, is_app,
    is_const, is_K,
)
from ._quantifiers import (
    PatternRef, MultiPattern, QuantifierRef, ForAll, Exists,
)
from ._settings import (
    set_param, set_option, reset_params,
)
from ._solver import (
    CheckSatResult, sat, unsat, unknown, Solver, SolverFor, SimpleSolver, solve, prove, verify,
)
from ._terms import (
    AstRef, SortRef, FuncDeclRef, ExprRef, BoolRef, BoolSortRef,
)
from ._unsupported import (
    Optimize, Fixedpoint, Tactic, Goal, Probe, Then, AndThen, OrElse, With, Repeat, TryFor, ParOr,
    String, Strings, StringVal, StringSort, SeqSort, Length, Contains, PrefixOf, SuffixOf,
    SubString, IndexOf, StrToInt, IntToStr, Unit, Empty, Re, InRe, Star, Plus, Range, Union, FP,
    FPs, FPVal, FPSort, Float16, Float32, Float64, RNE, RTZ, SetSort, EmptySet, FullSet, SetAdd,
    SetDel, SetUnion, SetIntersect, SetDifference, IsMember, IsSubset, RecFunction,
    RecAddDefinition, Lambda, Map, AsArray, Default, Sqrt, Cbrt, PartialOrder, LinearOrder,
    TransitiveClosure, Context, main_ctx, Var, substitute_vars,
)

__all__ = [
    "ArithSortRef", "ArithRef", "IntNumRef", "RatNumRef", "IntSort", "RealSort", "IntVal",
    "RealVal", "RatVal", "Q", "Int", "Ints", "IntVector", "FreshInt", "Real", "Reals", "RealVector",
    "FreshReal", "ToReal", "ToInt", "IsInt", "Abs", "Sum", "Product",
    "ArraySortRef", "ArrayRef", "ArraySort", "Array", "Select", "Store", "Update", "K",
    "BitVecSortRef", "BitVecRef", "BitVecNumRef", "BitVecSort", "BitVecVal", "BitVec", "BitVecs",
    "Concat", "Extract", "ZeroExt", "SignExt", "RepeatBitVec", "BVRedAnd", "BVRedOr", "ULE", "ULT",
    "UGE", "UGT", "UDiv", "URem", "SRem", "LShR", "RotateLeft", "RotateRight", "BV2Int", "Int2BV",
    "BVAddNoOverflow", "BVAddNoUnderflow", "BVSubNoOverflow", "BVSubNoUnderflow", "BVMulNoOverflow",
    "BVMulNoUnderflow", "BVSDivNoOverflow", "BVSNegNoOverflow",
    "DeclareSort", "Function", "FreshFunction", "Const", "Consts", "FreshConst", "BoolSort",
    "BoolVal", "Bool", "Bools", "BoolVector", "FreshBool", "And", "Or", "Not", "Implies", "Xor",
    "If", "Distinct", "AtMost", "AtLeast", "PbLe", "PbGe", "PbEq", "eq", "substitute",
    "DatatypeRef", "DatatypeSortRef", "Datatype", "CreateDatatypes", "EnumSort", "TupleSort",
    "Error", "Unsupported", "Rejected", "Z3Exception",
    "simplify",
    "FuncEntry", "FuncInterp", "ModelRef",
    "parse_smt2_string", "parse_smt2_file",
    "is_ast", "is_sort", "is_func_decl", "is_expr", "is_bool", "is_arith", "is_int_value",
    "is_rational_value", "is_bv", "is_bv_value", "is_array", "is_quantifier", "is_true", "is_false",
    "is_and", "is_or", "is_not", "is_implies", "is_eq", "is_distinct", "is_add", "is_mul", "is_div",
    "is_idiv", "is_mod", "is_le", "is_lt", "is_ge", "is_gt", "is_to_real", "is_to_int", "is_select",
    "is_store", "is_sub", "is_int", "is_real", "is_var", "is_app", "is_const", "is_K",
    "PatternRef", "MultiPattern", "QuantifierRef", "ForAll", "Exists",
    "set_param", "set_option", "reset_params",
    "CheckSatResult", "sat", "unsat", "unknown", "Solver", "SolverFor", "SimpleSolver", "solve",
    "prove", "verify",
    "AstRef", "SortRef", "FuncDeclRef", "ExprRef", "BoolRef", "BoolSortRef",
    "Optimize", "Fixedpoint", "Tactic", "Goal", "Probe", "Then", "AndThen", "OrElse", "With",
    "Repeat", "TryFor", "ParOr", "String", "Strings", "StringVal", "StringSort", "SeqSort",
    "Length", "Contains", "PrefixOf", "SuffixOf", "SubString", "IndexOf", "StrToInt", "IntToStr",
    "Unit", "Empty", "Re", "InRe", "Star", "Plus", "Range", "Union", "FP", "FPs", "FPVal", "FPSort",
    "Float16", "Float32", "Float64", "RNE", "RTZ", "SetSort", "EmptySet", "FullSet", "SetAdd",
    "SetDel", "SetUnion", "SetIntersect", "SetDifference", "IsMember", "IsSubset", "RecFunction",
    "RecAddDefinition", "Lambda", "Map", "AsArray", "Default", "Sqrt", "Cbrt", "PartialOrder",
    "LinearOrder", "TransitiveClosure", "Context", "main_ctx", "Var", "substitute_vars",
]

__version__ = _native.VERSION
