use ordinate_time::{Value, r};

use super::column;

/// The cells, with `_` for an empty one.
fn cells(file: impl AsRef<[u8]>, name: &str) -> String {
    let cells = column(file.as_ref(), name).unwrap_or_else(|error| panic!("{error}"));
    let shown = |cell: &Option<Value>| cell.as_ref().map_or("_".into(), Value::to_string);
    cells.iter().map(shown).collect::<Vec<_>>().join(" ")
}

fn refusal(file: &str, name: &str) -> String {
    column(file.as_bytes(), name).unwrap_err().to_string()
}

#[test]
fn every_usual_way_of_saving_gives_the_same_numbers() {
    let clean = "year,température\n2001,1.5\n2002,\n2003,-20.25\n";
    let european = clean.replace(',', ";").replace('.', ",");
    let forms = [
        clean.to_owned(),
        format!("\u{feff}{}", clean.replace('\n', "\r\n")),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\n\n , \n"),
        clean.replace(',', "\t"),
        clean.replace(',', " , ").replace('-', "−"),
        clean.replace("température", "TEMPÉRATURE").trim_end().to_owned(),
        clean.replace('\n', ",\n"),
        clean.replace("1.5", "\"1,5\"").replace("-20.25", "\"-20,25\""),
        clean.replace("year", "\"the\nyear\""),
        format!("Température\n\n{clean}"),
        format!("Weather; by year,\nPrinted in 2024\n{clean}"),
        format!("Weather, 2001\n{european}"),
        format!("sep=;\n{european}"),
        european.replace(';', "\t"),
        european,
    ];
    let mut files: Vec<Vec<u8>> = forms.into_iter().map(String::into_bytes).collect();
    files.push(format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    files.push(clean.encode_utf16().flat_map(u16::to_be_bytes).collect());
    files.push(clean.chars().map(|letter| letter as u8).collect());
    for file in files {
        for name in ["Température", "2"] {
            assert_eq!(cells(&file, name), "3/2 _ -81/4", "{}", String::from_utf8_lossy(&file));
        }
    }
}

#[test]
fn a_file_may_have_one_column_or_no_headings() {
    assert_eq!(cells("1\n\n2\n\"\"\n3", "1"), "1 2 _ 3");
    assert_eq!(cells("Weather\nrain\n1,5\n2,25", "rain"), "3/2 9/4");
    assert_eq!(cells("rain\n1,5\n2", "1"), "3/2 2");
    assert_eq!(cells("60,1\n62,2", "2"), "1 2");
    assert_eq!(cells("60,1,a\n62,2,b", "1"), "60 62");
    assert_eq!(cells("a,b\n60,1\n62,2", "1"), "60 62");
    assert_eq!(cells("Title\n60,1.5\n62,2", "2"), "3/2 2");
    assert_eq!(cells("a,b,c\n1,2,3\n4\n5,6,7", "b"), "2 _ 6");
}

#[test]
fn a_heading_may_be_a_number() {
    for name in ["2020", "3"] {
        assert_eq!(cells("day,2019,2020\n1,5,6\n2,7,8", name), "6 8");
    }
}

#[test]
fn numbers_are_exact_in_every_form() {
    let file = "x\ty\n1/3\n1e-3\n+.5\n2.\n1,234,567\n1.234,5\n1 234\n1'234.5";
    assert_eq!(cells(format!("{file}\t0"), "x"), "1/3 1/1000 1/2 2 1234567 2469/2 1234 2469/2");
    let tiny = column(b"1e-30\n0.1", "1").unwrap();
    assert_eq!(tiny[0].as_ref().and_then(Value::number), Some(1e-30));
    assert_eq!(tiny[1].as_ref().and_then(Value::ratio), Some(r(1, 10)));
}

#[test]
fn three_digits_after_a_mark_are_read_as_the_other_numbers_show() {
    assert_eq!(cells("a,b\n1.250,0", "a"), "5/4");
    assert_eq!(cells("a;b\n1,250;0", "a"), "5/4");
    assert_eq!(cells("a;b\n1.250;0\n2,5;0", "a"), "1250 5/2");
    assert_eq!(cells("a,b\n\"1,250\",0.5", "a"), "1250");
    for file in ["a;b\n7;0\n1.250;0", "a,b\n7,0\n\"1,250\",0"] {
        let refusal = refusal(file, "a");
        assert!(refusal.contains("row 3") && refusal.contains("may be 1250"), "{refusal}");
    }
}

#[test]
fn what_is_no_number_or_reads_two_ways_is_refused_with_its_row() {
    for cell in ["n/a", "2020-01-05", "12:30", "1/2/2020", "1.2.3", "5%", "inf", "1e999", "1/0"] {
        for name in ["b", "2"] {
            let refusal = refusal(&format!("a,b\r\n\r\n1,{cell}\r\n2,3"), name);
            assert!(refusal.contains(&format!("row 3: `{cell}` is not a number")), "{refusal}");
        }
    }
    for (file, name, says) in [
        ("rain\nNA\n1", "1", "row 2: `NA`"),
        ("a,b\nx,oops\ny,1", "2", "row 2: `oops`"),
        ("1,5\n2,25", "1", "row 1: `1,5` may be one number"),
        ("a,b\n1,2\n1,5,2", "b", "row 3: it has 3 cells under 2 headings"),
        ("a,b\n1,\"x\n2,y\n", "a", "row 2: a `\"` is never closed"),
        ("a,b\n1,\"x\n2,\"y\n3,z", "a", "row 2: a `\"` is never closed"),
        ("a,A,a\n1,2,3", "a", "columns 1 and 3"),
        ("year,rain\n1,2", "rian", "did you mean `rain`?"),
        ("year,rain\n1,2", "0", "2 columns, counted from 1"),
        ("year,rain\n1,", "rain", "has no numbers"),
        ("year,rain\n", "rain", "has no numbers"),
        ("\n", "1", "empty"),
        ("PK\u{3}\u{4}\0\0\u{8}", "1", "not a text file"),
    ] {
        let refusal = refusal(file, name);
        assert!(refusal.contains(says), "{file}: {refusal}");
    }
}
