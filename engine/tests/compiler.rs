//! Random programs give the same answers and output when compiled, when stored clauses are searched, and on the
//! explicit resolvent, which shares no code with the compiler.

use prolog3_engine::{Event, Host, Interrupter, Mode, Session};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

const PREDICATES: usize = 4;

struct Generator(TestRng);

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.0.random_range(0..bound)
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.below(options.len())].to_owned()
    }

    fn variable(&mut self) -> String {
        self.pick(&["A", "B", "C", "D", "E", "F", "_"])
    }

    fn terms(&mut self, count: usize, depth: usize) -> String {
        (0..count).map(|_| self.term(depth)).collect::<Vec<_>>().join(", ")
    }

    fn term(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 11 } else { 16 }) {
            0..8 => self.variable(),
            8 | 9 => self.pick(&["0", "1", "2"]),
            10 => self.pick(&["a", "[]", "1.5", "100000000000000000000"]),
            11 | 12 => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
            _ => {
                let arity = [1, 1, 2, 2, 3, 5][self.below(6)];
                format!("f({})", self.terms(arity, depth - 1))
            }
        }
    }

    fn call(&mut self, below: usize) -> String {
        let callee = self.below(below);
        format!("p{callee}({})", self.terms(arity(callee), 1))
    }

    /// A goal that calls only predicates with lower numbers, so that every program ends.
    fn goal(&mut self, predicate: usize, depth: usize) -> String {
        let (x, y) = (self.pick(&["A", "B", "C", "D"]), self.pick(&["A", "B", "E", "0", "1"]));
        match self.below(if depth == 0 { 13 } else { 19 }) {
            0..4 if predicate > 0 => self.call(predicate),
            0..6 => format!("{} = {}", self.term(1), self.term(2)),
            6 => self.pick(&["!", "!", "true", "write(w)"]),
            7 => format!("{}({x})", self.pick(&["var", "nonvar", "atomic", "compound"])),
            8 => format!("{x} {} {}", self.pick(&["==", "\\==", "\\="]), self.term(1)),
            9 => format!("digit({x}), digit({y}), {x} {} {y}", self.pick(&["<", ">=", "=:="])),
            10 => format!("digit({x}), digit({y}), {} is ({x} + 1) * 2 mod 3 - {y}", self.variable()),
            11 => format!("freeze({x}, ({}))", self.pick(&["write(z)", "digit(F)", "fail", "E = f(A)"])),
            12 => format!("{x} {} {y}", self.pick(&["<", ">", "=<", "=\\="])),
            13 | 14 => format!("({} ; {})", self.body(predicate, depth - 1), self.body(predicate, depth - 1)),
            15 | 16 => {
                let [condition, then, otherwise] = [(); 3].map(|()| self.body(predicate, depth - 1));
                format!("({condition} {} {then} ; {otherwise})", self.pick(&["->", "->", "*->"]))
            }
            17 => format!("{}(({}))", self.pick(&["\\+", "once", "call"]), self.body(predicate, depth - 1)),
            _ => format!("catch(({}), error(_, _), write(c))", self.body(predicate, depth - 1)),
        }
    }

    fn body(&mut self, predicate: usize, depth: usize) -> String {
        (0..=self.below(3)).map(|_| self.goal(predicate, depth)).collect::<Vec<_>>().join(", ")
    }

    fn program(&mut self) -> String {
        let mut text = "digit(N) :- member(N, [0, 1, 2]).\n".to_owned();
        for predicate in 0..PREDICATES {
            for _ in 0..=self.below(4) {
                let depth = self.below(3);
                let head = format!("p{predicate}({})", self.terms(arity(predicate), depth));
                let body = if self.below(4) == 0 { "true".to_owned() } else { self.body(predicate, 2) };
                text += &format!("{head} :- {body}.\n");
            }
        }
        text
    }
}

fn arity(predicate: usize) -> usize {
    [2, 1, 6, 3][predicate]
}

#[derive(Default)]
struct Record(Vec<String>);

impl Host for Record {
    fn emit(&mut self, event: Event) {
        match event {
            Event::Answer(answer) => self.0.push(answer.text),
            Event::Output(text) => self.0.push(text),
            // Which of two faults in one expression is met first is left open.
            Event::Error(error) => self.0.push(format!("{:?}", error.kind)),
            _ => {}
        }
    }
}

fn run(prepare: fn(&mut Session), program: &str, queries: &[String]) -> Vec<Vec<String>> {
    let mut session = Session::new(Mode::Batch, Interrupter::default());
    session.set_page_size(Some(30));
    prepare(&mut session);
    let cells = std::iter::once(program).chain(queries.iter().map(String::as_str));
    let record = |cell| {
        let mut record = Record::default();
        session.run_cell(cell, None, &mut record);
        record.0
    };
    cells.map(record).collect()
}

fn declare_dynamic(session: &mut Session) {
    for predicate in 0..PREDICATES {
        session.run_cell(&format!(":- dynamic(p{predicate}/{}).", arity(predicate)), None, &mut Record::default());
    }
}

#[test]
fn every_way_of_running_a_program_agrees() {
    let cases: u64 = std::env::var("PROLOG3_CASES").map_or(150, |cases| cases.parse().unwrap());
    let mut answers = 0;
    for case in 0..cases {
        let mut seed = [7; 32];
        seed[..8].copy_from_slice(&case.to_le_bytes());
        let mut generator = Generator(TestRng::from_seed(RngAlgorithm::ChaCha, &seed));
        let program = generator.program();
        let queries: Vec<String> = (0..8).map(|_| format!("?- {}, Z = z.", generator.call(PREDICATES))).collect();
        let expected = run(Session::bypass_machine, &program, &queries);
        assert!(expected[0].is_empty(), "case {case} does not load:\n{program}");
        answers += expected.iter().flatten().filter(|line| line.contains("Z = z")).count();
        for found in [run(|_| (), &program, &queries), run(declare_dynamic, &program, &queries)] {
            for ((query, expected), found) in queries.iter().zip(&expected[1..]).zip(&found[1..]) {
                assert_eq!(found, expected, "case {case}: {query}\n{program}");
            }
        }
    }
    assert!(answers as u64 > 2 * cases, "the programs are too seldom true to show much");
}
