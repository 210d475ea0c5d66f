use super::{check, edinburgh_term, edinburgh_text, shape};
use crate::limits::Limits;
use crate::syntax::edinburgh::{
    Conversions, DoubleQuotes, Fixity, OperatorError, Operators, Read, ReadOptions, WriteOptions, read_number,
    read_term, write_clause,
};
use crate::term::{Atom, Tree};

/// The standard table, with one operator of each awkward kind.
fn operators() -> Operators {
    let mut operators = Operators::default();
    for (fixity, name) in [(Fixity::Fy, "pre"), (Fixity::Yf, "post"), (Fixity::Yfx, "on"), (Fixity::Xf, "e")] {
        operators.define(30, fixity, Atom::new(name)).unwrap();
    }
    operators
}

fn read_with(text: &str, options: &ReadOptions) -> String {
    edinburgh_term(text, options).map_or("error".to_owned(), |(tree, root)| shape(&tree, root))
}

fn read(text: &str, strict: bool) -> String {
    read_with(text, &ReadOptions { strict, ..ReadOptions::new(&operators()) })
}

fn rewrite(text: &str, adjust: impl Fn(&mut WriteOptions)) -> String {
    let operators = operators();
    let (tree, root) = edinburgh_term(text, &ReadOptions { indices: true, ..ReadOptions::new(&operators) }).unwrap();
    let mut options = WriteOptions::new(&operators);
    adjust(&mut options);
    edinburgh_text(&tree, root, &options)
}

#[test]
fn standard_texts_read_alike_in_both_modes() {
    let rows = [
        ("a:-b,c;d", ":-(a ;(,(b c) d))"),
        ("7-8-9", "-(-(#7 #8) #9)"),
        ("2^3^4", "^(#2 ^(#3 #4))"),
        ("- 7", "#-7"),
        ("'-'7", "#-7"),
        ("- 7^2", "^(#-7 #2)"),
        ("-(7)", "-(#7)"),
        ("- (7)", "-(#7)"),
        ("- -7", "-(#-7)"),
        ("k - 7", "-(k #7)"),
        ("k -7", "-(k #7)"),
        ("- (p,q)", "-(,(p q))"),
        ("-(p,q)", "-(p q)"),
        ("+ 7", "+(#7)"),
        ("g(+, *)", "g(+ *)"),
        ("[*|+]", ".(* +)"),
        ("{*}", "{}(*)"),
        ("(*)+(*)", "+(* *)"),
        ("{ }(k)", "{}(k)"),
        ("[ ](k)", "[](k)"),
        ("'[]'", "[]"),
        ("[p,q|R]", ".(p .(q ?R))"),
        ("\"hi\"", ".(h .(i []))"),
        ("0'z", "#122"),
        ("0'''", "#39"),
        ("0' ", "#32"),
        ("0'\\t", "#9"),
        ("0x1F+0o17+0b11", "+(+(#31 #15) #3)"),
        ("2.5e-3", "#0.0025"),
        ("2.5e", "e(#2.5)"),
        ("4r6", "#2/3"),
        ("123456789012345678901234567890", "#123456789012345678901234567890"),
        ("'it''s \\x41\\\\102\\\\\n!'", "it's AB!"),
        ("p /* q */ + % r\n s", "+(p s)"),
        ("pre 7 post", "pre(post(#7))"),
        ("pre 7 on 8", "pre(on(#7 #8))"),
        ("été(Ça,\u{A0}e\u{301})", "été(?Ça é)"),
        ("p = q = r", "error"),
        ("g(p,)", "error"),
        ("g (p)", "error"),
        ("G(p)", "error"),
        ("[p|q|r]", "error"),
        ("p ',' q", "error"),
        ("'\\q'", "error"),
        ("'\\x110000\\'", "error"),
        ("'two\nlines'", "error"),
        ("1.0e999", "error"),
        ("1r0", "error"),
    ];
    check(&rows, |text| read(text, true));
    check(&rows, |text| read(text, false));
}

#[test]
fn only_the_lenient_mode_reads_common_extensions() {
    let rows = [
        ("X = \\+", "=(?X \\+)"),
        ("X = \\+ p, q", ",(=(?X \\+(p)) q)"),
        ("* = *", "=(* *)"),
        ("- = k", "=(- k)"),
        ("g(p:-q, r;s)", "g(:-(p q) ;(r s))"),
        ("[p->q|r]", ".(->(p q) r)"),
        ("(p|q)", ";(p q)"),
        ("g(table-1, table/2, X = table)", "g(-(table #1) /(table #2) =(?X table))"),
        ("dynamic mod/2", "dynamic(/(mod #2))"),
        ("2** -k", "**(#2 -(k))"),
        ("1_000_000", "#1000000"),
        ("16'ff", "#255"),
        ("1e3", "#1000.0"),
        ("'\\e\\s\\u00e9'", "\x1B é"),
        ("'tab\there'", "tab\there"),
        ("`hi`", ".(#104 .(#105 []))"),
    ];
    check(&rows, |text| read(text, false));
    check(&rows.map(|(text, _)| (text, "error")), |text| read(text, true));
}

#[test]
fn options_change_the_reading() {
    let operators = operators();
    let plain = ReadOptions::new(&operators);
    let rows = [
        ("g(X)[5], ![fix]", ",($indexed(g(?X) #5) $indexed(! fix))"),
        ("(p,q)[N]", "$indexed(,(p q) ?N)"),
        ("X is Y+1[2]", "$indexed(is(?X +(?Y #1)) #2)"),
        ("\\+ G[2]", "\\+($indexed(?G #2))"),
        ("\\+[2]", "\\+(.(#2 []))"),
        ("g [5]", "error"),
    ];
    check(&rows, |text| read_with(text, &ReadOptions { indices: true, ..plain }));
    assert_eq!(read_with("g[5]", &plain), "error");
    assert_eq!(read_with("\"hi\"", &ReadOptions { double_quotes: DoubleQuotes::Atom, ..plain }), "hi");
    assert_eq!(read_with("\"h\"", &ReadOptions { double_quotes: DoubleQuotes::Codes, ..plain }), ".(#104 [])");
    let conversions = Conversions::from_iter([('k', 'K'), ('§', '+')]);
    assert_eq!(read_with("k§'k§'", &ReadOptions { conversions: Some(&conversions), ..plain }), "+(?K k§)");
}

#[test]
fn a_reading_says_where_to_resume() {
    let rows = [
        ("one. two.", "term 4"),
        ("one.% c", "term 4"),
        (" % c\n", "end"),
        ("one two. three.", "error 8"),
        ("g('open).\nnext.", "error 9"),
        ("g(one,\n", "incomplete"),
        ("one two\n", "incomplete"),
        ("/* open. ", "incomplete"),
    ];
    check(&rows, |text| match read_term(text, 0, &ReadOptions::new(&operators()), &Limits::default()) {
        Read::Term { resume, .. } => format!("term {resume}"),
        Read::Error { resume, .. } => format!("error {resume}"),
        Read::End => "end".to_owned(),
        Read::Incomplete(_) => "incomplete".to_owned(),
        Read::Stopped(stop) => stop.to_string(),
    });
}

#[test]
fn numbers_are_read_whole() {
    let rows = [
        (" \n42", "#42"),
        ("/**/ - 4.5", "#-4.5"),
        ("0'a", "#97"),
        ("0xA", "#10"),
        ("42 ", "error"),
        ("42.", "error"),
        ("-/**/4", "error"),
        ("0'", "error"),
        ("", "error"),
    ];
    check(&rows, |text| {
        let mut tree = Tree::default();
        read_number(text, true).map(|node| tree.make(node, &[])).map_or("error".to_owned(), |id| shape(&tree, id))
    });
}

#[test]
fn writeq_adds_only_the_spaces_and_brackets_that_reading_needs() {
    let unchanged = [
        "p:-q,r;s",
        "7-(8-9)",
        "7- -8",
        "-k",
        "- -k",
        "- -7",
        "- (7)",
        "- - (7)",
        "- (7^2)",
        "(- (7))^2",
        "-7^2",
        "- (p,q)",
        "- (*)",
        "(*)+(*)",
        "g(*,(p,q),(p:-q))",
        "[*|+]",
        "-[k]",
        "-{k}",
        "\\+k",
        "p=(\\+q)",
        "X is 7 mod 2",
        "(pre 7)post",
        "pre 7 post",
        "(pre 7)on 8",
        "g(',','|',[],{},!,;)",
        "'two words'('K','','.','/*')",
        "'a\\nb\\\\\\1\\'",
        "1.0e100",
        "1.0e-7",
        "0.1",
        "-0.0",
        "100.0",
        "-1r3",
        "été",
        "g(X)[5],(p,q)[fix]",
    ];
    check(&unchanged.map(|text| (text, text)), |text| rewrite(text, |_| {}));
    check(&[("'$VAR'(27)-'$VAR'(-1)", "B1-'$VAR'(-1)"), ("'{}'('[]')", "{[]}")], |text| rewrite(text, |_| {}));
}

#[test]
fn options_change_the_writing() {
    assert_eq!(rewrite("[1+2,{k}]", |it| it.ignore_ops = true), "'.'(+(1,2),'.'({}(k),[]))");
    assert_eq!(rewrite("'A b'+'$VAR'(1)", |it| (it.quoted, it.number_vars) = (false, false)), "A b+ $VAR(1)");
    assert_eq!(rewrite("g(p,[q,r]):-s,t", |it| it.spacing = true), "g(p, [q, r]) :- s, t");
    assert_eq!(rewrite("p=q", |it| it.priority = 699), "(p=q)");
    assert_eq!(rewrite("g(h(i(j)),[1,2,3])", |it| it.max_depth = Some(3)), "g(h(i(...)),[1|...])");
    assert_eq!(rewrite("[alpha,beta]", |it| it.max_length = Some(9)), "[alpha,be…");
}

#[test]
fn a_clause_is_listed_one_goal_a_line() {
    let rows = [
        ("g(X,[1,2]) :- true", "g(X, [1, 2]).\n"),
        ("+", "+ .\n"),
        (":- dynamic g/1", ":- dynamic g/1.\n"),
        (
            "g :- p, (q -> r, s ; t), \\+ u",
            "g :-\n    p,\n    (   q\n    ->  r,\n        s\n    ;   t\n    ),\n    \\+ u.\n",
        ),
    ];
    let operators = operators();
    check(&rows, |text| {
        let (tree, root) = edinburgh_term(text, &ReadOptions::new(&operators)).unwrap();
        write_clause(&tree, root, &WriteOptions::new(&operators), &Limits::default()).unwrap().text().to_owned()
    });
}

#[test]
fn declarations_follow_the_permission_rules() {
    let mut operators = operators();
    let mut define = |priority, fixity, name| operators.define(priority, fixity, Atom::new(name));
    assert_eq!(define(1201, Fixity::Xfx, "k"), Err(OperatorError::Priority));
    assert_eq!(define(1000, Fixity::Xfy, ","), Err(OperatorError::Modify));
    for (priority, fixity, name) in
        [(9, Fixity::Fy, "[]"), (9, Fixity::Xfx, "|"), (9, Fixity::Xf, "+"), (9, Fixity::Xfx, "post")]
    {
        assert_eq!(define(priority, fixity, name), Err(OperatorError::Create), "{name}");
    }
    assert_eq!(define(1105, Fixity::Xfy, "|").and(define(0, Fixity::Fy, "-")), Ok(()));
    let minus: Vec<_> = operators.iter().filter(|operator| operator.2 == Atom::MINUS).collect();
    assert_eq!(minus, [(500, Fixity::Yfx, Atom::MINUS)]);
    assert_eq!(read_with("p|q", &ReadOptions::new(&operators)), "|(p q)");
}
