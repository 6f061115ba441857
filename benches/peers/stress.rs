//! Inputs of awkward shapes: what the command costs on each, and how that grows.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use crate::{
    Result,
    costly::{COSTLY, each},
    inputs::Input,
    processes::XMLGRAM,
};

/// What is counted, how many, the exit code that is right, and the document for a count.
type Shape = (&'static str, usize, i32, fn(usize) -> String);

const SHAPES: [Shape; 12] = [
    ("levels", 100_000, 0, |n| {
        format!("<!ELEMENT r (r?)>]>{}{}", "<r>".repeat(n), "</r>".repeat(n))
    }),
    ("declared attributes on a tag", 100_000, 0, |n| {
        let defined = each(n, |i| format!(" a{i} CDATA #REQUIRED"));
        format!("<!ELEMENT r EMPTY><!ATTLIST r{defined}>]><r{}/>", each(n, |i| format!(" a{i}=''")))
    }),
    ("entity references", 1_000_000, 0, |n| in_root("ANY><!ENTITY e 'text'", "&e;".repeat(n))),
    ("IDs, and as many IDREFs", 500_000, 0, |n| {
        let children = each(n, |i| format!("<r id='i{i}' to='i{}'/>", n - 1 - i));
        in_root("(r*)><!ATTLIST r id ID #IMPLIED to IDREF #IMPLIED", children)
    }),
    ("names in a choice, with 100 children each", 5_000, 0, |n| {
        let (choice, types) =
            (each(n, |i| format!("|e{i}")), each(n, |i| format!("><!ELEMENT e{i} EMPTY")));
        in_root(&format!("(r{choice})*{types}"), each(n * 100, |i| format!("<e{}/>", i % n)))
    }),
    ("children against a model whose DFA has 2³¹ states", 500_000, 0, |n| {
        let model =
            format!("((a|b)*, a{})><!ELEMENT a EMPTY><!ELEMENT b EMPTY", ", (a|b)".repeat(30));
        in_root(&model, "<b/><a/>".repeat(n / 2))
    }),
    ("bytes in one text node", 100_000_000, 0, |n| in_root("ANY", "some text\n".repeat(n / 10))),
    ("bytes in one attribute value", 100_000_000, 0, |n| {
        in_root("ANY><!ATTLIST r a CDATA #IMPLIED", format!("<r a='{}'/>", "x".repeat(n)))
    }),
    ("errors on one line", 200_000, 1, |n| in_root("ANY", "a & ".repeat(n))),
    ("bytes of padding before 10¹⁰ nested references", 10_000_000, 4, |n| {
        let levels =
            each(10, |i| format!("><!ENTITY e{} '{}'", i + 1, format!("&e{i};").repeat(10)));
        in_root(&format!("ANY><!ENTITY e0 'text'{levels}"), " ".repeat(n) + "&e10;")
    }),
    ("references to one entity of 100 kB", 1_000_000, 4, |n| {
        in_root(&format!("ANY><!ENTITY e '{}'", "<r/>".repeat(25_000)), "&e;".repeat(n))
    }),
    ("tags with a default of 100 kB", 1_000_000, 4, |n| {
        in_root(&format!("ANY><!ATTLIST r a CDATA '{}'", "x".repeat(100_000)), "<r/>".repeat(n))
    }),
];

/// `model` may run on into more declarations, but for the last `>`.
fn in_root(model: &str, content: String) -> String {
    format!("<!ELEMENT r {model}>]><r>{content}</r>")
}

/// The median of five runs in milliseconds, and the peak resident megabytes by GNU time.
fn measure(folder: &Path, args: &str, text: &str, code: i32) -> Result<(f64, f64)> {
    let (file, peak) = (args.rsplit(' ').next().unwrap_or_default(), folder.join("peak"));
    fs::write(folder.join(file), text)?;
    let mut command = Command::new("time");
    command.args(["--quiet", "--format=%M", "--output"]).arg(&peak).arg(XMLGRAM[0]);
    command.args(args.split(' ')).current_dir(folder).stdout(Stdio::null());
    let mut times = [0.0; 5];
    for time in &mut times {
        let start = Instant::now();
        let status =
            command.stderr(Stdio::null()).status().map_err(|why| format!("time: {why}"))?;
        *time = start.elapsed().as_secs_f64() * 1e3;
        if status.code() != Some(code) {
            return Err(format!("`{args}` ended with {status}").into());
        }
    }
    times.sort_by(f64::total_cmp);
    Ok((times[2], fs::read_to_string(peak)?.trim().parse::<f64>()? * 1024.0 / 1e6))
}

pub(crate) fn shapes(_: &[Input]) -> Result {
    let folder = tempfile::tempdir()?;
    println!("| count | of | exit | time | peak | time for a tenth |");
    println!("| ---: | --- | ---: | ---: | ---: | ---: |");
    let row =
        |what, count: usize, args, codes: [i32; 2], text: &dyn Fn(usize) -> String| -> Result {
            let run = |count, code| {
                measure(folder.path(), args, &text(count), code)
                    .map_err(|why| format!("{count} {what}: {why}"))
            };
            let ((time, peak), (tenth, _), code) =
                (run(count, codes[0])?, run(count / 10, codes[1])?, codes[0]);
            println!("| {count} | {what} | {code} | {time:.0} ms | {peak:.0} MB | {tenth:.0} ms |");
            Ok(())
        };
    for (what, count, code, rest) in SHAPES {
        row(what, count, "check --valid a.xml", [code; 2], &|n| {
            format!("<!DOCTYPE r [{}", rest(n))
        })?;
    }
    COSTLY
        .iter()
        .try_for_each(|&(what, count, args, codes, text)| row(what, count, args, codes, &text))
}
