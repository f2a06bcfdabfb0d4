//! Problems whose unknowns must all differ.

use super::script::{Script, Spelling, column};

pub fn queens(script: &mut Script, size: usize) {
    if script.spelling != Spelling::Booleans {
        let rows: Vec<_> = (0..size).map(|_| script.between(1, size as i64)).collect();
        script.different(rows.clone());
        for op in ["+", "-"] {
            script.different((0..size).map(|row| format!("({op} {} {row})", rows[row])).collect());
        }
        return;
    }
    let board: Vec<_> = (0..size).map(|_| script.choices(size)).collect();
    for line in 0..size {
        script.count(&board[line], "=", 1);
        script.count(column(&board, line), "=", 1);
    }
    for sum in 1..2 * size - 2 {
        let rows = (sum + 1).saturating_sub(size)..size.min(sum + 1);
        script.count(rows.clone().map(|row| &board[row][sum - row]), "<=", 1);
        script.count(rows.map(|row| &board[row][size - 1 - (sum - row)]), "<=", 1);
    }
}

/// The side is the greatest square within `size`. The larger the grid, the more cells are given.
pub fn sudoku(script: &mut Script, size: usize) {
    let order = size.isqrt();
    let side = order * order;
    let digits = script.sample(side, side);
    let [rows, columns] = [0; 2].map(|_| {
        let bands = script.sample(order, order).into_iter();
        let lines =
            |band| script.sample(order, order).into_iter().map(move |line| band * order + line);
        bands.flat_map(lines).collect::<Vec<_>>()
    });
    let mut grid = vec![Vec::new(); side];
    for (cells, row) in grid.iter_mut().zip(rows) {
        for column in &columns {
            let cell = script.between(1, side as i64);
            if script.random(0, 99) < 15 + 7 * order as i64 {
                let digit = digits[(row % order * order + row / order + column) % side] + 1;
                script.assert(format!("(= {cell} {digit})"));
            }
            cells.push(cell);
        }
    }
    for line in 0..side {
        script.different(grid[line].clone());
        script.different(column(&grid, line).cloned().collect());
        let band = &grid[line / order * order..][..order];
        script.different(
            band.iter().flat_map(|row| row[line % order * order..][..order].to_vec()).collect(),
        );
    }
}

pub fn pigeons(script: &mut Script, holes: usize) {
    if script.spelling == Spelling::Distinct {
        let pigeons = (0..=holes).map(|_| script.between(1, holes as i64)).collect();
        return script.different(pigeons);
    }
    let places: Vec<_> = (0..=holes).map(|_| script.choices(holes)).collect();
    places.iter().for_each(|pigeon| script.some(&pigeon.iter().collect::<Vec<_>>(), true));
    (0..holes).for_each(|hole| script.count(column(&places, hole), "<=", 1));
}

pub fn magic_square(script: &mut Script, size: usize) {
    let cells = (size * size) as i64;
    let square: Vec<Vec<_>> =
        (0..size).map(|_| (0..size).map(|_| script.between(1, cells)).collect()).collect();
    script.different(square.concat());
    let total = size as i64 * (cells + 1) / 2;
    for line in 0..size {
        script.count(&square[line], "=", total);
        script.count(column(&square, line), "=", total);
    }
    script.count((0..size).map(|row| &square[row][row]), "=", total);
    script.count((0..size).map(|row| &square[row][size - 1 - row]), "=", total);
}

/// The fields of some records, at 30 offsets from each base, do not overlap.
pub fn addresses(script: &mut Script, records: usize) {
    let mut fields = Vec::new();
    for _ in 0..records {
        let base = script.unknown();
        script.count([&base], ">", 0);
        fields.extend((0..30).map(|field| format!("(+ {base} {})", 4 * field)));
    }
    script.different(fields);
}
