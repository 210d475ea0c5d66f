use super::{check, check_contains};
use crate::limits::Limits;
use crate::syntax::Failure;
use crate::syntax::source::decode;
use crate::syntax::table::{self, Cell, Kind};

#[test]
fn every_usual_encoding_gives_the_same_text() {
    let clean = "plat(pâté).\nplat(œuf).\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{FEFF}{clean}");
    let files = [
        marked.clone().into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace('é', "e\u{301}").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ];
    for file in files {
        let decoded = decode(&file).unwrap();
        assert_eq!((decoded.text.as_str(), decoded.note), (clean, None), "{file:?}");
    }
    let legacy = decode(b"plat(p\xE2t\xE9).\nplat(\x9Cuf).\n").unwrap();
    assert_eq!(legacy.text, clean);
    assert!(legacy.note.unwrap().contains("Windows-1252"));
}

#[test]
fn other_files_are_refused_with_the_cause() {
    let files: [(&[u8], &str); 3] =
        [(b"PK\x03\x04", "office"), (b"\x7FELF\x02\x01\0\0\0\0", "binary"), (b"\xC3\xA9\xC3\xA9\n\xE9", "line 2")];
    for (file, cause) in files {
        assert!(decode(file).unwrap_err().contains(cause), "{cause}");
    }
}

/// The rows, then after `//` the notes; or the error after its line.
fn read(text: &str) -> String {
    let show = |cell: &Cell| match cell {
        Cell::Number(number) => format!("#{number}"),
        Cell::Atom(atom) => atom.text().to_owned(),
    };
    match table::read(text, Kind::Csv, &Limits::default()) {
        Ok(table) => {
            let rows: Vec<_> =
                table.rows.iter().map(|row| row.iter().map(show).collect::<Vec<_>>().join("|")).collect();
            format!("{} // {}", rows.join("; "), table.notes.join("; "))
        }
        Err(Failure::Syntax(error)) => format!("line {}: {}", error.place(text).0, error.message),
        Err(Failure::Stopped(stop)) => stop.to_string(),
    }
}

fn rows(text: &str) -> String {
    read(text).split(" //").next().unwrap().to_owned()
}

#[test]
fn every_usual_form_gives_the_same_rows() {
    let forms = [
        "item,price\ngreen tea,2.5\nurn,-1200\n",
        "green tea,2.5\nurn,-1200",
        "item;price\ngreen tea;2,5\nurn;-1.200\n",
        "green tea;2,5\nurn;−1\u{202F}200\n",
        "sep=|\nitem|price\ngreen tea|25e-1\nurn|-1200\n",
        "item\tprice\ngreen\u{A0}tea\t5/2\nurn\t-1200\n",
        "Prices, spring\n\nitem;price\ngreen tea;2,50\n;\nurn;-1200\n\n",
        "Prices,,\n,,\nitem,price,\ngreen tea,2.5,\nurn,-1200,\n",
        "item,price\ngreen tea,２．５\nurn,－１２００\n",
        "item,price\n,EUR\ngreen tea,2.5\nurn,-1200\n",
        "Stock,Stock\nitem,price\n-,(€)\ngreen tea,2.5\nurn,-1200\n",
        "item , price\n \"green tea\" ,\u{A0}2.5 \n\"urn\",\"-1,200.00\"\n",
    ];
    check(&forms.map(|form| (form, "green tea|#5/2; urn|#-1200")), rows);
}

#[test]
fn a_tsv_file_without_tabs_has_the_separator_of_its_first_row() {
    let files = [("child;parent\nann;bob\n", 2), ("name\nLee, Ann\nLee, Bob\n", 1), ("2,5\n3,5\n", 1)];
    for (text, width) in files {
        assert_eq!(table::read(text, Kind::Tsv, &Limits::default()).unwrap().rows[0].len(), width, "{text}");
    }
}

#[test]
fn cells_and_headers_are_told_apart() {
    let table = [
        ("from,to\nann,bob\n", "ann|bob"),
        ("ann,bob\nbob,cy\n", "ann|bob; bob|cy"),
        ("town,2020,2021\nNice,5,\n", "Nice|#5|"),
        ("zip,n\n01000,1\n75001,0.125\n", "01000|#1; 75001|#1/8"),
        ("host\n10.0.0.1\n10.0.0.2\n192.168.100.200\n", "10.0.0.1; 10.0.0.2; 192.168.100.200"),
        ("item,mass,price\nunit,kg,EUR\ntea,1,2\n", "tea|#1|#2"),
        ("who,,score\nfirst,last,points\nann,lee,3\n", "ann|lee|#3"),
        ("item,price\ntea,free\nurn,3\n", "tea|free; urn|#3"),
        (",price\ntea,free\nurn,3\n", "tea|free; urn|#3"),
        ("runner,time,place\nann,DNF,DSQ\nbob,3,1\n", "ann|DNF|DSQ; bob|#3|#1"),
        ("name,score,\nann,absent,x\nbob,3,y\n", "ann|absent|x; bob|#3|y"),
        ("low,high\nminf,inf\n1,2\n", "minf|inf; #1|#2"),
        ("way,speed\nkm,km/h\n1,2\n", "#1|#2"),
        ("item,mass,price\ntea,n/a,?\nurn,1,2\n", "tea|n/a|?; urn|#1|#2"),
        ("item,low,high\ntea,few,many\nurn,1,2\npot,few,many\n", "tea|few|many; urn|#1|#2; pot|few|many"),
        ("", ""),
    ];
    check(&table, rows);
}

#[test]
fn choices_and_faults_are_named() {
    let table = [
        ("item,price\ntea,2\n", "(item, price) was taken as the header"),
        ("item,price\n,EUR\ntea,2\n", "the first 2 rows (item, price / , EUR) were taken as the header"),
        ("item,price\ntea,2\nTotal,2\n", "the last row, `Total`, was kept"),
        ("item;price\ntea;1,250\n", "`1,250` is read as 1.25"),
        ("item,price\ntea,2\nurn,n/a\n", "also text, such as `n/a`"),
        ("item,price\ntea,$2.50\n", "`$2.50` is read as text"),
        ("item,weight\ntea,3 kg\nurn,2\n", "`3 kg` is read as text"),
        ("item,gain\ntea,2\nurn,(3)\n", "`(3)` is read as text"),
        ("item;price\ntea;1.250\n", "line 2: in `1.250`, the `.` may set off decimals or thousands"),
        ("item,price\ntea,2\n\nurn,2,5\n", "line 4: this row has 3 cells"),
        ("item,price\n\"tea,2\nurn,3\n", "line 2: a quote in this row is never closed"),
        ("price\n2,5\n3,5\n", "line 2: this row may be two numbers"),
    ];
    check_contains(&table, read);
}
