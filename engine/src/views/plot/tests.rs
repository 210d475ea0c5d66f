//! The drawn geometry agrees with the solver on every point of a grid.

use super::{Plot, Point, Region};
use crate::{Event, Interrupter, Mode, Number, Session, View};

fn events(query: &str) -> Vec<Event> {
    let mut events = Vec::new();
    Session::new(Mode::Batch, Interrupter::default()).run_query(query, &mut events);
    events
}

fn plot(system: &str) -> Option<Plot> {
    match events(&format!(":plot x y {{{system}}}?")).remove(0) {
        Event::View(View::Plot(plot)) => Some(plot),
        Event::End(_) => None,
        other => panic!("{other:?}"),
    }
}

/// Positive where the point lies to the left of the way from `start` to `end`.
fn turn(start: &Point, end: &Point, point: &Point) -> Number {
    let product = |a: usize, b: usize| &(&end[a] - &start[a]) * &(&point[b] - &start[b]);
    &product(0, 1) - &product(1, 0)
}

/// What a reader of the picture would conclude.
fn looks_included(region: &Region, point: &Point) -> bool {
    if let Some(corner) = region.corners.iter().find(|corner| corner.point == *point) {
        return corner.is_included;
    }
    let passes = |[start, end]: &[Point; 2]| turn(start, end, point).is_zero() && (start <= point) == (point <= end);
    if let Some(edge) = region.edges.iter().find(|edge| passes(&edge.ends)) {
        return edge.is_included;
    }
    let mut sides = region.area.iter().zip(region.area.iter().cycle().skip(1));
    !region.area.is_empty() && sides.all(|(start, end)| turn(start, end, point).sign().is_gt())
}

#[test]
fn a_point_looks_included_exactly_when_it_solves_the_system() {
    const RELATIONS: [&str; 8] = ["<=", "<=", ">=", ">=", "<", ">", "#", "="];
    let (mut seed, mut checked) = (7_u64, 0);
    let mut below = |bound: u64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((seed >> 33) % bound) as i64
    };
    for _ in 0..300 {
        let rows: Vec<[i64; 4]> =
            (0..=below(4)).map(|_| [below(5) - 2, below(5) - 2, below(8), below(9) - 4]).collect();
        let written = |[a, b, relation, c]: &[i64; 4]| format!("({a})x + ({b})y {} {c}", RELATIONS[*relation as usize]);
        let system = rows.iter().map(written).collect::<Vec<_>>().join(", ");
        let Some(Plot { window: [low, high], regions, .. }) = plot(&system) else { continue };
        for [x, y] in (-5..=5).flat_map(|x| (-5..=5).map(move |y| [x, y])) {
            let holds = |&[a, b, relation, c]: &[i64; 4]| {
                let sum = a * x + b * y;
                [sum <= c, sum <= c, sum >= c, sum >= c, sum < c, sum > c, sum != c, sum == c][relation as usize]
            };
            let (point, solves) = ([x, y].map(Number::from), rows.iter().all(holds));
            if (0..2).all(|axis| low[axis] < point[axis] && point[axis] < high[axis]) {
                checked += 1;
                assert_eq!(looks_included(&regions[0], &point), solves, "{system} at {point:?}");
            } else {
                assert!(!solves || regions[0].is_unbounded, "{system} at {point:?}");
            }
        }
    }
    assert!(checked > 3000, "only {checked} points were in sight");
}

#[test]
fn what_is_not_drawn_is_owned_up_to() {
    let is_exact = |system| plot(system).unwrap().regions[0].is_exact;
    assert!(is_exact("x = y + z, 0 <= z <= 1, <x, y> # <1, 1>"));
    assert!(!is_exact("x * y = 1, x >= 0"));
    assert!(!is_exact("|u| = x, y = 1"));
}
