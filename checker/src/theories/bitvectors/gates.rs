//! Gates: Boolean functions of up to three atoms, by their truth tables. Two gates are one term
//! exactly if they are the same function of the same atoms, so the circuit that a certificate names
//! and the one that the checker builds meet without a proof.

use crate::prelude::*;

/// The truth table of each input. Bit `x0 + 2 x1 + 4 x2` of a table is the value at those inputs.
const INPUTS: [u8; 3] = [X, Y, Z];
pub const X: u8 = 0b1010_1010;
pub const Y: u8 = 0b1100_1100;
pub const Z: u8 = 0b1111_0000;

/// All ones if `condition` holds, else all zeros.
fn everywhere(condition: bool) -> u8 {
    u8::from(condition).wrapping_neg()
}

/// The function `table` of `inputs`, as a table over `atoms`. Any other atom is taken to be true.
fn compose(table: u8, inputs: [Literal; 3], atoms: &[Literal]) -> u8 {
    let [x, y, z] = inputs.map(|input| {
        let place = atoms.iter().position(|atom| atom.atom() == input.atom());
        place.map_or(u8::MAX, |place| INPUTS[place]) ^ everywhere(input.is_negated())
    });
    let choose = |condition: u8, low: u8, high: u8| (!condition & low) | (condition & high);
    let row = |row: u8| everywhere((table >> row) & 1 == 1);
    let by_x = |first: u8| choose(x, row(first), row(first + 1));
    choose(z, choose(y, by_x(0), by_x(2)), choose(y, by_x(4), by_x(6)))
}

fn depends_on(table: u8, place: usize) -> bool {
    (table ^ (table >> (1 << place))) & !INPUTS[place] != 0
}

impl Terms {
    /// The canonical literal of the function `table` of `inputs`.
    pub fn gate(&mut self, table: u8, inputs: [Literal; 3]) -> Result<Literal> {
        let mut atoms = inputs.map(|input| input.is(!input.is_negated()));
        atoms.sort_unstable();
        let mut count = 0;
        for atom in atoms {
            if atom != Literal::TRUE && !atoms[..count].contains(&atom) {
                atoms[count] = atom;
                count += 1;
            }
        }
        let mut own = compose(table, inputs, &atoms[..count]);
        while let Some(idle) = (0..count).find(|&place| !depends_on(own, place)) {
            atoms[idle..].rotate_left(1);
            count -= 1;
            own = compose(table, inputs, &atoms[..count]);
        }
        let is_negated = own & 1 == 1;
        let positive = match count {
            0 => Literal::FALSE,
            1 => atoms[0],
            _ => {
                let op = Op::Gate(own ^ everywhere(is_negated));
                let gate = self.make(op, &atoms.map(Literal::atom)[..count])?;
                self.literal(gate)
            }
        };
        Ok(positive.is(!is_negated))
    }
}

impl Proof {
    /// The `gate` rule: each row of the truth table makes a literal of the clause true.
    pub fn gate(&mut self, terms: &Terms) -> Result<()> {
        let gate = self.clause.first().ok_or("the clause is empty")?.atom();
        let Op::Gate(table) = terms.op(gate) else { return Err("the first atom is no gate") };
        let (inputs, mut satisfied) = (terms.args(gate), 0);
        for literal in &self.clause {
            let rows = match inputs.iter().position(|&input| input == literal.atom()) {
                Some(place) => INPUTS[place],
                None if literal.atom() == gate => table,
                None => continue,
            };
            satisfied |= rows ^ everywhere(literal.is_negated());
        }
        require(satisfied == u8::MAX, "a row of the gate's table makes the clause false")
    }
}
