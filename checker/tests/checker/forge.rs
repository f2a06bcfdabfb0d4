//! Writes certificates from text, honest or forged. Terms are SMT-LIB, with `~t` for a literal
//! whose sign bit is set, `#n` for the symbol at position `n`, and an operator's fields
//! before its arguments, as in `(const SORT v)`, `(extract 3 0 t)` or `(var OWNER LEVEL SORT)`.

use num_bigint::BigInt;
use quickcheck::Gen;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use sworn_checker::{Error, Event, Verdict, check, check_with};
use sworn_format::*;

#[derive(Clone)]
enum Tree {
    Word(String),
    List(Vec<Tree>),
}
use Tree::{List, Word};

fn parse(text: &str) -> Vec<Tree> {
    let mut open = vec![Vec::new()];
    for word in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        let tree = match word {
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" if open.len() > 1 => List(open.pop().unwrap()),
            _ => Word(word.into()),
        };
        open.last_mut().unwrap().push(tree);
    }
    open.swap_remove(0)
}

pub fn pack(ids: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::new();
    ids.iter().for_each(|&id| pack_id(&mut bytes, id));
    bytes
}

pub fn integer(text: &str) -> Integer {
    Integer::Big(text.parse().unwrap())
}

/// Runs `property` on seeded generators. A failure names the seed.
pub fn for_seeds(count: u64, property: impl Fn(&mut Gen)) {
    for seed in 0..count {
        println!("seed {seed}");
        property(&mut Gen::from_size_and_seed(8, seed));
    }
}

pub fn pick<T: Clone>(random: &mut Gen, choices: &[T]) -> T {
    random.choose(choices).unwrap().clone()
}

#[derive(Clone)]
pub struct Forge {
    pub problem: Vec<u8>,
    pub bytes: Vec<u8>,
    encoder: Encoder,
    /// The position of the last declaration of each name.
    names: HashMap<String, u32>,
    /// The positions of the queries still to answer, last first.
    queries: Vec<u32>,
    records: usize,
    /// The next free slot for sorts, terms and clauses.
    free: [u32; 3],
}

impl Forge {
    pub fn new(script: &str) -> Forge {
        let mut forge = Forge::raw(script, &[]);
        for (command, position) in parse(script).iter().zip(0..) {
            let List(items) = command else { continue };
            match &items[..] {
                [Word(head), Word(name), ..] if head.starts_with("declare") => {
                    forge.names.insert(name.clone(), position);
                }
                [Word(head), ..] if head.starts_with("check-sat") => {
                    forge.queries.insert(0, position)
                }
                _ => {}
            }
        }
        forge
    }

    /// For a problem that `new` cannot take apart.
    pub fn raw(problem: impl AsRef<[u8]>, queries: &[u32]) -> Forge {
        let (problem, queries) = (problem.as_ref().into(), queries.iter().rev().copied().collect());
        Forge {
            problem,
            bytes: header(VERSION),
            encoder: Encoder::default(),
            names: HashMap::new(),
            queries,
            records: 0,
            free: [0; 3],
        }
    }

    /// The same certificate, under the header of version 1.
    pub fn in_version_1(&self) -> Forge {
        let mut forge = self.clone();
        forge.bytes[..header(1).len()].copy_from_slice(&header(1));
        forge
    }

    pub fn record(&mut self, record: Record) -> &mut Forge {
        self.encoder.encode(record, &mut self.bytes);
        self.records += 1;
        self
    }

    fn slot(&mut self, table: usize) -> u32 {
        self.free[table] += 1;
        self.free[table] - 1
    }

    pub fn clause_slot(&mut self) -> u32 {
        self.slot(2)
    }

    pub fn position(&self, name: &str) -> u32 {
        name.strip_prefix('#').map_or_else(|| self.names[name], |digits| digits.parse().unwrap())
    }

    pub fn sort(&mut self, text: &str) -> u32 {
        self.sort_of(&parse(text)[0])
    }

    fn sort_of(&mut self, tree: &Tree) -> u32 {
        let (name, args) = split(tree);
        let (fields, args) = args.split_at(match name {
            "BitVec" => 1,
            "datatype" => 2,
            _ => 0,
        });
        let args: Vec<u32> = args.iter().map(|arg| self.sort_of(arg)).collect();
        let sort = match name {
            "BitVec" => Sort::BitVec(count(&fields[0])),
            "datatype" => {
                Sort::Datatype { position: count(&fields[0]), index: count(&fields[1]), args }
            }
            "Bool" => Sort::Bool,
            "Int" => Sort::Int,
            "Real" => Sort::Real,
            "Array" => Sort::Array { index: args[0], element: args[1] },
            _ => Sort::Declared { position: self.position(name), args },
        };
        let slot = self.slot(0);
        self.record(Record::Sort { slot, sort });
        slot
    }

    pub fn term(&mut self, text: &str) -> u32 {
        self.term_of(&parse(text)[0])
    }

    pub fn terms(&mut self, text: &str) -> Vec<u32> {
        parse(text).iter().map(|tree| self.term_of(tree)).collect()
    }

    fn term_of(&mut self, tree: &Tree) -> u32 {
        let (name, args) = split(tree);
        let (op, args) = match name {
            "const" => (Op::ConstArray(self.sort_of(&args[0])), &args[1..]),
            "box" => (Op::Box(count(&args[0])), &args[1..]),
            "word" => {
                (Op::Word { width: count(&args[0]), value: integer(split(&args[1]).0) }, &args[2..])
            }
            "extract" => (Op::Extract { high: count(&args[0]), low: count(&args[1]) }, &args[2..]),
            "repeat" => (Op::Repeat(count(&args[0])), &args[1..]),
            "int_to_bv" => (Op::IntToBv(count(&args[0])), &args[1..]),
            "bit" => (Op::Bit(count(&args[0])), &args[1..]),
            "gate" => (Op::Gate(count(&args[0]) as u8), &args[1..]),
            "make" => (
                Op::Constructor { sort: self.sort_of(&args[0]), index: count(&args[1]) },
                &args[2..],
            ),
            "selector" => {
                (Op::Selector { constructor: count(&args[0]), field: count(&args[1]) }, &args[2..])
            }
            "tester" => (Op::Tester(count(&args[0])), &args[1..]),
            "var" => {
                let sort = self.sort_of(&args[2]);
                (Op::Variable { owner: count(&args[0]), level: count(&args[1]), sort }, &args[3..])
            }
            "witness" => (Op::Witness(count(&args[0])), &args[1..]),
            "divisible" => (Op::Divisible(integer(split(&args[0]).0)), &args[1..]),
            _ => (self.operator(name), args),
        };
        let args: Vec<u32> = args.iter().map(|arg| self.term_of(arg)).collect();
        let slot = self.slot(1);
        self.record(Record::Term { slot, op, args: Ids(&pack(&args)) });
        slot
    }

    /// `3` is an `Int` number, and `3.0` and `1/2` are `Real` ones.
    fn operator(&self, name: &str) -> Op {
        use Op::*;
        let names = "true false not and or => xor = distinct ite + - * / div mod rem abs <= < >= > \
            to_real to_int is_int select store diff concat bvnot bvneg bvand bvor bvxor bvadd bvsub \
            bvmul bvudiv bvurem bvshl bvlshr bvashr bvult bvslt ubv_to_int opaque forall";
        let ops = [
            True, False, Not, And, Or, Implies, Xor, Equal, Distinct, Ite, Add, Sub, Mul, Divide,
            Div, Mod, Rem, Abs, Le, Lt, Ge, Gt, ToReal, ToInt, IsInt, Select, Store, Diff, Concat,
            BvNot, BvNeg, BvAnd, BvOr, BvXor, BvAdd, BvSub, BvMul, BvUdiv, BvUrem, BvShl, BvLshr,
            BvAshr, BvUlt, BvSlt, UbvToInt, Opaque, Forall,
        ];
        if let Some((_, op)) = names.split(' ').zip(ops).find(|pair| pair.0 == name) {
            op
        } else if let Some(digits) = name.strip_prefix("#b") {
            Word { width: digits.len() as u32, value: binary(digits) }
        } else if let Some((above, below)) = name.replace(".0", "/1").split_once('/') {
            Real(integer(above), integer(below))
        } else if let Ok(number) = name.parse() {
            Int(Integer::Big(number))
        } else {
            Symbol(self.position(name))
        }
    }

    pub fn literals(&mut self, text: &str) -> Vec<u8> {
        let (mut codes, mut sign) = (Vec::new(), 0);
        for tree in parse(&text.replace('~', " ~ ")) {
            match tree {
                Word(word) if word == "~" => sign = 1,
                _ => codes.push(2 * self.term_of(&tree) + std::mem::take(&mut sign)),
            }
        }
        Chain::pack(&mut Vec::new(), 0, codes.into_iter()).0.0.to_vec()
    }

    pub fn assume(&mut self, position: u32) -> u32 {
        let slot = self.clause_slot();
        self.record(Record::Assume { slot, position });
        slot
    }

    pub fn axiom(&mut self, term: &str, axiom: Axiom) -> u32 {
        let (term, slot) = (self.term(term), self.clause_slot());
        self.record(Record::Axiom { slot, term, axiom });
        slot
    }

    pub fn resolve(&mut self, clause: &str, antecedents: &[u32]) -> u32 {
        let (clause, slot) = (&self.literals(clause), self.clause_slot());
        self.record(Record::Resolve {
            slot,
            clause: Chain(Ids(clause)),
            antecedents: Chain::pack(&mut Vec::new(), slot, antecedents.iter().copied()),
        });
        slot
    }

    pub fn farkas(&mut self, clause: &str, multipliers: &str) -> u32 {
        let (clause, slot, packed) =
            (&self.literals(clause), self.clause_slot(), integers(multipliers));
        self.record(Record::Farkas {
            slot,
            clause: Chain(Ids(clause)),
            multipliers: Integers(&packed),
        });
        slot
    }

    pub fn congruence(&mut self, clause: &str, steps: &str) -> u32 {
        let (clause, steps, slot) = (&self.literals(clause), self.terms(steps), self.clause_slot());
        self.record(Record::Congruence {
            slot,
            clause: Chain(Ids(clause)),
            steps: Ids(&pack(&steps)),
        });
        slot
    }

    pub fn blast(&mut self, clause: &str, leaves: &str) -> u32 {
        let (clause, leaves, slot) =
            (&self.literals(clause), self.terms(leaves), self.clause_slot());
        self.record(Record::Blast {
            slot,
            clause: Chain(Ids(clause)),
            leaves: Ids(&pack(&leaves)),
        });
        slot
    }

    pub fn gate(&mut self, clause: &str) -> u32 {
        let (clause, slot) = (&self.literals(clause), self.clause_slot());
        self.record(Record::Gate { slot, clause: Chain(Ids(clause)) });
        slot
    }

    pub fn ring(&mut self, clause: &str, multipliers: &str, leaves: &str) -> u32 {
        let (clause, leaves, slot) =
            (&self.literals(clause), self.terms(leaves), self.clause_slot());
        self.record(Record::Ring {
            slot,
            clause: Chain(Ids(clause)),
            multipliers: Integers(&integers(multipliers)),
            leaves: Ids(&pack(&leaves)),
        });
        slot
    }

    pub fn acyclic(&mut self, clause: &str) -> u32 {
        let (clause, slot) = (&self.literals(clause), self.clause_slot());
        self.record(Record::Acyclic { slot, clause: Chain(Ids(clause)) });
        slot
    }

    pub fn instance(&mut self, quantifier: &str, terms: &str) -> u32 {
        let (quantifier, terms, slot) =
            (self.term(quantifier), self.terms(terms), self.clause_slot());
        self.record(Record::Instance { slot, quantifier, terms: Ids(&pack(&terms)) });
        slot
    }

    pub fn necessitation(&mut self, clause: &str, premise: u32) -> u32 {
        let (clause, slot) = (&self.literals(clause), self.clause_slot());
        self.record(Record::Necessitation { slot, clause: Chain(Ids(clause)), premise });
        slot
    }

    /// The first of `set` is the member.
    pub fn symmetry(&mut self, set: &str, term: &str) -> Vec<u32> {
        let (set, term) = (self.terms(set), self.term(term));
        let slots: Vec<u32> = set[1..].iter().map(|_| self.clause_slot()).collect();
        let (packed, others) = (&pack(&slots), &pack(&set[1..]));
        self.record(Record::Symmetry {
            slots: Ids(packed),
            member: set[0],
            others: Ids(others),
            term,
        });
        slots
    }

    pub fn delete(&mut self, clauses: &[u32], terms: &[u32]) -> &mut Forge {
        self.record(Record::Delete { clauses: Ids(&pack(clauses)), terms: Ids(&pack(terms)) })
    }

    pub fn unsat(&mut self, clause: u32, tracked: &[u32], assumptions: &[u32]) -> &mut Forge {
        let (query, tracked, assumed) =
            (self.queries.pop().unwrap(), &pack(tracked), &pack(assumptions));
        self.record(Record::Unsat {
            query,
            clause,
            tracked: Ids(tracked),
            assumptions: Ids(assumed),
        })
    }

    pub fn unknown(&mut self) -> &mut Forge {
        let query = self.queries.pop().unwrap();
        self.record(Record::Unknown { query })
    }

    /// `text` lists `(size SORT n)` and `(SUBJECT table... default)`. A subject is a symbol, `/`,
    /// `div`, `mod` or `selector SORT c f`. A value is `true`, `3`, `1/2`, `#b01`, `@0`,
    /// `(make c field ...)` or `(default index element ...)`.
    pub fn sat(&mut self, text: &str) -> &mut Forge {
        let mut model = Model::default();
        for tree in parse(text) {
            let (name, mut items) = split(&tree);
            let subject = match name {
                "size" => {
                    model.sizes.push((self.sort_of(&items[0]), count(&items[1])));
                    continue;
                }
                "selector" => {
                    let (sort, constructor, field) =
                        (self.sort_of(&items[0]), count(&items[1]), count(&items[2]));
                    items = &items[3..];
                    Subject::Selector { sort, constructor, field }
                }
                "/" => Subject::DivideByZero,
                "div" => Subject::DivByZero,
                "mod" => Subject::ModByZero,
                _ => Subject::Symbol(self.position(name)),
            };
            let mut table: Vec<u32> =
                items.iter().map(|item| value(item, &mut model.values)).collect();
            let default = table.pop().unwrap();
            model.interpretations.push(Interpretation { subject, table, default });
        }
        self.model(model)
    }

    pub fn model(&mut self, model: Model) -> &mut Forge {
        let query = self.queries.pop().unwrap();
        self.record(Record::Sat { query, model })
    }

    pub fn finished(&self) -> Vec<u8> {
        let certificate = self.clone().record(Record::End).bytes.clone();
        // The second checker is compared with this one on all that the tests forge.
        let is_small = self.problem.len() + certificate.len() <= 1 << 20;
        if let Some(folder) = std::env::var_os("SWORN_FORGERIES").filter(|_| is_small) {
            let hash =
                BuildHasherDefault::<DefaultHasher>::new().hash_one((&self.problem, &certificate));
            for (extension, bytes) in [("problem", &self.problem), ("cert", &certificate)] {
                std::fs::write(Path::new(&folder).join(format!("{hash:x}.{extension}")), bytes)
                    .unwrap();
            }
        }
        certificate
    }

    pub fn check(&self) -> Result<Vec<Verdict>, Error> {
        Ok(check(&self.problem[..], &self.finished()[..])?.verdicts)
    }

    #[track_caller]
    pub fn accepted(&self) -> Vec<Verdict> {
        self.check().unwrap()
    }

    /// Asserts that the last record, and no earlier one, is rejected for that reason.
    #[track_caller]
    pub fn rejected(&self, reason: &str) {
        let error = self.check().expect_err(reason);
        let (text, start) = (error.to_string(), format!("record {} (", self.records));
        assert!(error.is_rejection() && text.starts_with(&start), "not at the last record: {text}");
        assert!(text.contains(reason), "expected `{reason}`: {text}");
    }

    /// Asserts that the clause in `slot` has these literals and no others.
    #[track_caller]
    pub fn has_clause(&self, slot: u32, literals: &[&str]) {
        let follows = |literals: &[&str]| {
            let mut forge = self.clone();
            forge.resolve(&literals.join(" "), &[slot]);
            forge.check().is_ok()
        };
        assert!(follows(literals), "it has a literal beyond {literals:?}: {:?}", self.check());
        for (index, literal) in literals.iter().enumerate() {
            assert!(
                !follows(&[&literals[..index], &literals[index + 1..]].concat()),
                "no {literal}"
            );
        }
    }

    /// Each refusal, as its line and cause.
    pub fn refusals(&self) -> Vec<String> {
        let report = check(&self.problem[..], &self.finished()[..]).unwrap();
        report.refusals.iter().map(ToString::to_string).collect()
    }

    pub fn events(&self) -> Vec<Event> {
        let mut events = Vec::new();
        check_with(&self.problem[..], &self.finished()[..], |event| events.push(event)).unwrap();
        events
    }

    /// The reply to each `get-value`: its values with spaces between, or `error: ` and the reason.
    pub fn values(&self) -> Vec<String> {
        let replies = self.events().into_iter().filter_map(|event| match event {
            Event::Values { values, .. } => Some(values),
            _ => None,
        });
        replies
            .map(|reply| reply.map_or_else(|why| format!("error: {why}"), |all| all.join(" ")))
            .collect()
    }
}

fn split(tree: &Tree) -> (&str, &[Tree]) {
    match tree {
        Word(word) => (word, &[]),
        List(items) => (split(&items[0]).0, &items[1..]),
    }
}

fn count(tree: &Tree) -> u32 {
    split(tree).0.parse().unwrap()
}

fn binary(digits: &str) -> Integer {
    Integer::Big(BigInt::parse_bytes(digits.as_bytes(), 2).unwrap())
}

fn integers(text: &str) -> Vec<u8> {
    let mut packed = Vec::new();
    text.split_whitespace().for_each(|n| pack_big(&mut packed, &n.parse().unwrap()));
    packed
}

fn value(tree: &Tree, values: &mut Vec<Value>) -> u32 {
    let value = match tree {
        List(items) if matches!(&items[0], Word(head) if head == "make") => {
            let fields = items[2..].iter().map(|item| value(item, values)).collect();
            Value::Constructed { constructor: count(&items[1]), fields }
        }
        Word(word) if word.starts_with("#b") => Value::Word(binary(&word[2..])),
        List(items) => {
            let parts: Vec<u32> = items.iter().map(|item| value(item, values)).collect();
            let entries = parts[1..].chunks(2).map(|pair| (pair[0], pair[1])).collect();
            Value::Array { entries, default: parts[0] }
        }
        Word(word) if word == "true" || word == "false" => Value::Bool(word == "true"),
        Word(word) if word.starts_with('@') => Value::Element(word[1..].parse().unwrap()),
        Word(word) => {
            let (above, below) = word.split_once('/').unwrap_or((word, "1"));
            Value::Number(integer(above), integer(below))
        }
    };
    values.push(value);
    values.len() as u32 - 1
}

/// Symbols of every kind. It has `DECLARED` commands.
pub const DECLARATIONS: &str = "(declare-sort U 0)
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const i Int) (declare-const j Int) (declare-const k Int)
    (declare-const x Real) (declare-const y Real) (declare-const z Real)
    (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
    (declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun h (Bool) U) (declare-fun P (U) Bool)
    (declare-const A (Array Int Int)) (declare-const B (Array Int Int))";
pub const DECLARED: u32 = 20;

/// A forge for `commands` after `DECLARATIONS`.
pub fn after_declarations(commands: &str) -> Forge {
    Forge::new(&format!("{DECLARATIONS} {commands}"))
}

/// A forge for a query with no assertion.
pub fn blank() -> Forge {
    after_declarations("(check-sat)")
}

/// The values of closed `terms`, after `commands`.
pub fn evaluate(commands: &str, terms: &str) -> String {
    Forge::new(&format!("{commands} (check-sat) (get-value ({terms}))")).sat("").values().remove(0)
}

/// Asserts that `commands` end in one refusal, which is for that reason.
#[track_caller]
pub fn is_refused(commands: &str, reason: &str) {
    let refusals = Forge::raw(commands, &[]).refusals();
    assert!(matches!(&refusals[..], [only] if only.contains(reason)), "{commands}: {refusals:?}");
}

/// Asserts that `written`, after `commands`, is the certificate's term `expected`.
#[track_caller]
pub fn is_read_as(commands: &str, written: &str, expected: &str) {
    println!("{written}");
    let mut forge = Forge::new(&format!("{commands} (assert {written}) (check-sat)"));
    let slot = forge.assume(forge.queries[0] - 1);
    forge.has_clause(slot, &[expected]);
}
