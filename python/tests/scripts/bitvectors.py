import operator

from z3 import *

a, b = BitVecs("a b", 4)
print(a % b, a >> 1, a & b | a, (a & b) + a, ~a, -a, LShR(a, 1), ULT(a, 1), 3 - a, a < b, sep=";")
print(Extract(3, 1, a), ZeroExt(2, a).size(), Concat(a, b, a), a.sort(), BitVecVal(-1, 8), sep=";")
print(BitVecVal(5, 3).sexpr(), BitVecVal(200, 8).as_signed_long(), (a + 17).sexpr())

names = "add sub mul truediv mod and_ or_ xor lshift rshift lt le gt ge eq ne".split()
binary = [getattr(operator, name) for name in names]
binary += [UDiv, URem, SRem, LShR, RotateLeft, RotateRight, ULT, ULE, UGT, UGE, Concat]
binary += [BVAddNoUnderflow, BVSubNoOverflow, BVMulNoUnderflow, BVSDivNoOverflow]
terms = [function(a, b) for function in binary]
for function in (BVAddNoOverflow, BVSubNoUnderflow, BVMulNoOverflow):
    terms += [function(a, b, False), function(a, b, True)]
terms += [-a, ~a, SignExt(2, a), ZeroExt(2, a), RepeatBitVec(2, a), BVRedAnd(a), BVRedOr(a)]
terms += [BV2Int(a), BV2Int(a, True), Int2BV(BV2Int(a) - 20, 3), BVSNegNoOverflow(a), Sum(a, b, a)]
for left in (0, 1, 3, 7, 8, 13, 15):
    for right in (0, 1, 2, 5, 8, 15):
        s = Solver()
        s.add(a == left, b == right)
        print(s.check(), [s.model().eval(term) for term in terms])

x = BitVec("x", 32)
prove((x & (x - 1)) + (x & -x) == x)
solve(x * 3 == 1)
memory = Array("memory", BitVecSort(32), BitVecSort(4))
prove(Store(memory, x, a)[x + 1] == memory[x + 1])
