//! The heads of applications, and the terms that they make of their arguments. The only steps that
//! change a shape are coercion from `Int` to `Real`, nesting to the left, and abbreviations.

use crate::prelude::*;

/// The sort that an `as` demands of a term, if there is one.
pub type Demand = Option<Sort>;

#[derive(Clone, Copy)]
pub enum Head {
    Known(Meaning),
    /// A pseudo-Boolean comparison. That many of its operands are its indices.
    Weighted(Op, usize),
    /// A name that can only be an abbreviation on words, with the id of its index if it has one.
    Word(Name, Option<u32>),
}

impl Script<'_> {
    pub(super) fn head(&self, name: Name) -> Result<Head> {
        if let Some(meaning) = self.names.meaning(name) {
            return Ok(Head::Known(meaning));
        }
        require(!self.version.is_first, UNDECLARED)?;
        Ok(match self.names.text(name) {
            b"if" => Head::Known(Meaning::Op(Op::Ite)),
            b"implies" => Head::Known(Meaning::Op(Op::Implies)),
            b"iff" => Head::Known(Meaning::Op(Op::Equal)),
            [b'i', b's', b'-', rest @ ..] => Head::Known(self.tester(rest).ok_or(UNDECLARED)?),
            _ => Head::Word(name, None),
        })
    }

    /// Reads the rest of `(as name sort)` or `(_ name index ...)`.
    pub(super) fn compound_head(&mut self) -> Result<(Head, Demand)> {
        match self.lexer.next() {
            Token::As => {
                let (name, sort) = self.qualified_name()?;
                if self.names.text(name) == b"const" && self.names.meaning(name).is_none() {
                    return Ok((Head::Known(Meaning::Op(Op::ConstArray(sort))), Some(sort)));
                }
                Ok((self.head(name)?, Some(sort)))
            }
            Token::Underscore => Ok((self.indexed_head()?, None)),
            _ => Err(MALFORMED),
        }
    }

    fn indexed_head(&mut self) -> Result<Head> {
        let name = self.next_name()?;
        let op = match self.names.text(name) {
            b"divisible" => self.next_numeral().and_then(|k| self.problem.terms.divisible(k))?,
            _ if self.version.is_first => return Err(UNDECLARED),
            b"extract" => Op::Extract(self.next_count()?, self.next_count()?),
            b"repeat" => Op::Repeat(self.next_count()?),
            b"int_to_bv" | b"int2bv" | b"nat2bv" => Op::IntToBv(self.next_count()?),
            b"at-most" => return self.weighted_head(Op::Le, false),
            b"at-least" => return self.weighted_head(Op::Ge, false),
            b"pble" => return self.weighted_head(Op::Le, true),
            b"pbge" => return self.weighted_head(Op::Ge, true),
            b"pbeq" => return self.weighted_head(Op::Equal, true),
            b"is" => {
                self.lexer.expect(Token::Symbol)?;
                let tester = self.tester(self.lexer.text()).ok_or(UNDECLARED)?;
                return self.close().and(Ok(Head::Known(tester)));
            }
            _ => {
                let index = self.next_numeral().and_then(|k| self.problem.terms.number_id(k))?;
                return self.close().and(Ok(Head::Word(name, Some(index))));
            }
        };
        self.close().and(Ok(Head::Known(Meaning::Op(op))))
    }

    fn weighted_head(&mut self, op: Op, has_weights: bool) -> Result<Head> {
        let mut count = 0;
        while let Some(token) = self.lexer.next_item() {
            let index = self.leaf(token)?;
            require(matches!(self.problem.terms.op(index), Op::Int(_)), MALFORMED)?;
            self.stack.operands.push(index);
            count += 1;
        }
        require(count > 0 && (count > 1) == has_weights, MALFORMED)?;
        Ok(Head::Weighted(op, count))
    }

    /// Reads the rest of `(_ bvN width)`.
    pub(super) fn indexed_constant(&mut self) -> Result<Term> {
        require(self.lexer.next() == Token::Symbol && !self.version.is_first, MALFORMED)?;
        let digits = self.lexer.text().strip_prefix(b"bv").ok_or(MALFORMED)?;
        require(classify(digits) == Token::Numeral, MALFORMED)?;
        let (value, width) = (Number::parse(digits)?, self.next_count()?);
        self.close()?;
        self.problem.terms.wrapped_word(width, &value)
    }

    fn next_numeral(&mut self) -> Result<Number> {
        self.lexer.expect(Token::Numeral)?;
        Number::parse(self.lexer.text())
    }

    fn next_count(&mut self) -> Result<u32> {
        self.lexer.expect(Token::Numeral)?;
        Ok(self.lexer.count())
    }

    /// The term of `head` on the operands from `first` on.
    pub fn application(&mut self, mut head: Head, first: usize, sort: Demand) -> Result<Term> {
        let (terms, args) = (&mut self.problem.terms, &mut self.stack.operands[first..]);
        let is_truth = |op| op == Op::True || op == Op::False;
        if let (Head::Known(meaning), true) = (&mut head, self.names.has_overloads) {
            let space = Space::Overload(*meaning, args.iter().map(|&a| terms.sort(a)).collect());
            *meaning = self.names.declared(space, b"").unwrap_or(*meaning);
        }
        match head {
            Head::Known(Meaning::Op(op)) if !is_truth(op) => apply(terms, op, args),
            Head::Known(Meaning::Definition(definition)) => expand(terms, definition, args),
            Head::Known(Meaning::Datatype(f)) if !args.is_empty() => {
                apply_member(terms, f, args, sort)
            }
            Head::Known(_) => Err("a constant is applied"),
            Head::Weighted(op, count) => weighted_sum(terms, op, &args[..count], &args[count..]),
            Head::Word(name, index) => terms.abbreviation(self.names.text(name), index, args),
        }
    }
}

/// `term` as a `Real` if it is an `Int` and `sort` is `Real`, else unchanged.
pub fn coerce(terms: &mut Terms, term: Term, sort: Sort) -> Result<Term> {
    if sort != Sort::REAL || terms.sort(term) != Sort::INT {
        return Ok(term);
    }
    match terms.op(term) {
        Op::Int(number) => terms.make(Op::Real(number), &[]),
        _ => terms.make(Op::ToReal, &[term]),
    }
}

/// The term that a script means by `op` on `args`.
pub fn apply(terms: &mut Terms, op: Op, args: &mut [Term]) -> Result<Term> {
    use Op::*;
    let real = args.iter().map(|&arg| terms.sort(arg)).find(|&sort| sort == Sort::REAL);
    for index in 0..args.len() {
        if terms.sort(args[index]) != Sort::INT {
            continue;
        }
        let needed = match op {
            Divide | ToInt | IsInt => Some(Sort::REAL),
            Add | Sub | Mul | Lt | Le | Gt | Ge | Equal | Distinct | Ite => real,
            Symbol(position) => terms.signature(position)?.0.get(index).copied(),
            Select | Store => terms.sorts.args(terms.sort(args[0])).get(index / 2).copied(),
            ConstArray(sort) => terms.sorts.array(sort).map(|(_, element)| element),
            _ => None,
        };
        args[index] = coerce(terms, args[index], needed.unwrap_or(Sort::INT))?;
    }
    let is_associative = matches!(op, Concat | BvAnd | BvOr | BvXor | BvAdd | BvMul);
    let nests = is_associative || matches!(op, Xor | Div | Divide | BvSub);
    match &*args {
        &[only] if is_associative && terms.width(only) > 0 => Ok(only),
        [first, rest @ ..] if nests && !rest.is_empty() => {
            rest.iter().try_fold(*first, |left, &right| terms.make(op, &[left, right]))
        }
        _ => terms.make(op, args),
    }
}

/// The body of `definition`, with `args` for its parameters. The variables that a definition binds
/// around its parameters are its own or an earlier one's, so none is free in an argument.
pub fn expand(terms: &mut Terms, definition: Term, args: &mut [Term]) -> Result<Term> {
    let mut parameters = terms.args(definition).to_vec();
    let body = parameters.pop().expect("a definition ends in its body");
    require(args.len() == parameters.len(), "a definition has the wrong number of arguments")?;
    for (arg, &parameter) in args.iter_mut().zip(&parameters) {
        let sort = terms.sort(parameter);
        *arg = coerce(terms, *arg, sort)?;
        require(terms.sort(*arg) == sort, "a definition has an argument of the wrong sort")?;
    }
    if args == parameters { Ok(body) } else { terms.substitute(&parameters, args, body) }
}

/// z3's pseudo-Boolean constraint. `numbers` are the bound, and then the weights unless all are 1.
pub fn weighted_sum(terms: &mut Terms, op: Op, numbers: &[Term], args: &[Term]) -> Result<Term> {
    require(numbers.len() == 1 || numbers.len() == 1 + args.len(), ILL_SORTED)?;
    let zero = terms.make_number(Number::ZERO, Sort::INT)?;
    let one = terms.make_number(Number::ONE, Sort::INT)?;
    let weights = numbers[1..].iter().chain(std::iter::repeat(&one));
    let parts = args.iter().zip(weights).map(|(&arg, &c)| terms.make(Op::Ite, &[arg, c, zero]));
    let parts = parts.collect::<Result<Vec<_>>>()?;
    let sum = terms.make(Op::Add, &parts)?;
    terms.make(op, &[sum, numbers[0]])
}
