//! The word constants of a script, and the operators that are abbreviations.

use crate::prelude::{Op::*, *};

/// What an abbreviation stands for, given its arguments `s`, `t` and `u`. The constants are those of
/// `Terms::template_leaf`. A name in capitals is for this table alone.
fn template(name: &[u8], arity: usize) -> Option<&'static str> {
    Some(match (name, arity) {
        (b"bvugt", 2) => "(bvult t s)",
        (b"bvule", 2) => "(not (bvult t s))",
        (b"bvuge", 2) => "(not (bvult s t))",
        (b"bvsgt", 2) => "(bvslt t s)",
        (b"bvsle", 2) => "(not (bvslt t s))",
        (b"bvsge", 2) => "(not (bvslt s t))",
        (b"bvnand", 2) => "(bvnot (bvand s t))",
        (b"bvnor", 2) => "(bvnot (bvor s t))",
        (b"bvxnor", 2) => "(bvnot (bvxor s t))",
        (b"bvcomp", 2) => "(ite (= s t) #b1 #b0)",
        (b"bvredand", 1) => "(ite (= s ones) #b1 #b0)",
        (b"bvredor", 1) => "(ite (= s 0) #b0 #b1)",
        (b"ext_rotate_left", 2) => "(bvor (bvshl s (TURN t)) (bvlshr s (bvsub W (TURN t))))",
        (b"ext_rotate_right", 2) => "(bvor (bvlshr s (TURN t)) (bvshl s (bvsub W (TURN t))))",
        (b"TURN", 1) => "(bvurem s W)",
        (b"NEG", 1) => "(bvslt s 0)",
        (b"DIFFER", 2) => "(xor (NEG s) (NEG t))",
        (b"NEGATED", 2) => "(ite t (bvneg s) s)",
        (b"ABS", 1) => "(NEGATED s (NEG s))",
        (b"bvsdiv", 2) => "(NEGATED (bvudiv (ABS s) (ABS t)) (DIFFER s t))",
        (b"bvsrem", 2) => "(NEGATED (bvurem (ABS s) (ABS t)) (NEG s))",
        (b"bvsmod", 2) => "(WRAP (bvsrem s t) t (DIFFER s t))",
        (b"WRAP", 3) => "(ite (and u (not (= s 0))) (bvadd s t) s)",
        (b"bvnego", 1) => "(= s min)",
        (b"bvuaddo", 2) => "(bvult (bvnot s) t)",
        (b"bvusubo", 2) => "(bvult s t)",
        (b"bvsaddo", 2) => "(and (= (NEG s) (NEG t)) (DIFFER s (bvadd s t)))",
        (b"bvssubo", 2) => "(and (DIFFER s t) (DIFFER s (bvsub s t)))",
        (b"bvsdivo", 2) => "(and (= s min) (= t ones))",
        (b"bvumulo", 2) => "(not (= (HIGH (bvmul (concat 0 s) (concat 0 t))) 0))",
        (b"bvumul_noovfl", 2) => "(not (bvumulo s t))",
        (b"PRODUCT", 2) => "(bvmul (DOUBLE s) (DOUBLE t))",
        (b"bvsmulo", 2) => "(not (= (PRODUCT s t) (DOUBLE (LOW (PRODUCT s t)))))",
        (b"bvsmul_noovfl", 2) => "(bvslt (PRODUCT s t) M)",
        (b"bvsmul_noudfl", 2) => "(not (bvslt (PRODUCT s t) N))",
        (b"bv2nat" | b"bv2int", 1) => "(ubv_to_int s)",
        (b"sbv_to_int", 1) => "(ite (NEG s) (- (ubv_to_int s) P) (ubv_to_int s))",
        _ => return None,
    })
}

impl Terms {
    /// The term of a token `#b...` or `#x...`.
    pub fn word_constant(&mut self, text: &[u8]) -> Result<Term> {
        let (digit_bits, digits) = match text {
            [b'#', b'b', digits @ ..] => (1, digits),
            [b'#', b'x', digits @ ..] => (4, digits),
            _ => return Err(MALFORMED),
        };
        let width = u32::try_from(digits.len()).unwrap_or(u32::MAX).saturating_mul(digit_bits);
        self.sorts.word(width)?;
        self.make_word(width, Number::from_digits(digits, 1 << digit_bits).or(Err(MALFORMED))?)
    }

    /// The word of that width which is congruent to the whole number `value`.
    pub fn wrapped_word(&mut self, width: u32, value: &Number) -> Result<Term> {
        if width > WIDTH || super::require_in_range(value, width).is_ok() {
            return self.make_word(width, value.clone());
        }
        self.make_word(width, arithmetic::modulo(value, &Number::power_of_two(width)?)?)
    }

    /// Expands `name`, perhaps with the number of that id as its index, on words of one width.
    pub fn abbreviation(&mut self, name: &[u8], index: Option<u32>, args: &[Term]) -> Result<Term> {
        let width = args.first().map_or(0, |&s| self.width(s));
        require(width > 0 && args.iter().all(|&arg| self.width(arg) == width), UNDECLARED)?;
        match (index, name, args) {
            (Some(index), _, &[s]) => self.indexed(name, self.number(index).clone(), s),
            (None, b"bvxnor", [first, rest @ ..]) if rest.len() > 1 => {
                rest.iter().try_fold(*first, |s, &t| self.by_name(name, &[s, t]))
            }
            (None, [b'a'..=b'z', ..], _) => self.by_name(name, args),
            _ => Err(UNDECLARED),
        }
    }

    fn indexed(&mut self, name: &[u8], index: Number, s: Term) -> Result<Term> {
        let width = self.width(s);
        let small =
            |number: &Number| number.to_u64().unwrap_or(u64::MAX).min(u32::MAX.into()) as u32;
        let (count, turn) =
            (small(&index), small(&arithmetic::modulo(&index, &Number::of(width))?));
        let (top, left) = (width - 1, if name == b"rotate_left" { turn } else { width - turn });
        Ok(match name {
            b"zero_extend" | b"sign_extend" if count == 0 => s,
            b"zero_extend" => term!(self, (Concat [self.make_word(count, Number::ZERO)?] s)),
            b"sign_extend" => term!(self, (Concat ([Repeat(count)] ([Extract(top, top)] s)) s)),
            b"rotate_left" | b"rotate_right" if turn == 0 => s,
            b"rotate_left" | b"rotate_right" => {
                term!(self, (Concat ([Extract(top - left, 0)] s) ([Extract(top, width - left)] s)))
            }
            b"bv2int" => term!(self, (UbvToInt s)),
            _ => return Err(UNDECLARED),
        })
    }

    /// The term of an operator or an abbreviation. The recursion follows the table.
    fn by_name(&mut self, name: &[u8], args: &[Term]) -> Result<Term> {
        let width = self.width(args[0]);
        let text = match (name, template(name, args.len())) {
            (b"LOW", _) => return self.make(Extract(width / 2 - 1, 0), args),
            (b"HIGH", _) => return self.make(Extract(width - 1, width / 2), args),
            (b"DOUBLE", _) => return self.indexed(b"sign_extend", Number::of(width), args[0]),
            (_, None) => return self.make(Op::named(name).ok_or(UNDECLARED)?, args),
            (_, Some(text)) => text,
        };
        let (mut heads, mut operands) = (Vec::new(), Vec::new());
        for piece in text.split(' ') {
            if let Some(head) = piece.strip_prefix('(') {
                heads.push((head, operands.len()));
                continue;
            }
            operands.push(self.template_leaf(piece.trim_end_matches(')'), width, args)?);
            for (head, first) in heads.drain(heads.len() - piece.matches(')').count()..).rev() {
                let term = self.by_name(head.as_bytes(), &operands[first..])?;
                operands.splice(first.., [term]);
            }
        }
        Ok(operands[0])
    }

    fn template_leaf(&mut self, name: &str, width: u32, args: &[Term]) -> Result<Term> {
        match name {
            "s" => Ok(args[0]),
            "t" => Ok(args[1]),
            "u" => Ok(args[2]),
            "0" => self.make_word(width, Number::ZERO),
            "ones" => self.wrapped_word(width, &Number::MINUS_ONE),
            "min" => self.make_word(width, Number::power_of_two(width - 1)?),
            "W" => self.make_word(width, Number::of(width)),
            "M" => self.make_word(2 * width, Number::power_of_two(width - 1)?),
            "N" => self.wrapped_word(2 * width, &Number::power_of_two(width - 1)?.negate()?),
            "P" => self.make_number(Number::power_of_two(width)?, Sort::INT),
            _ => self.word_constant(name.as_bytes()),
        }
    }
}
