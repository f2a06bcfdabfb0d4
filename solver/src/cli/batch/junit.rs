//! JUnit XML, as CI services read it: one suite, with a test case for each file.

use super::record::{Record, Status};
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::io;
use std::path::Path;
use sworn::unstable::PendingFile;

struct Case<'a> {
    name: &'a str,
    seconds: f64,
    /// The element that says why it did not pass, its type and its message.
    fault: Option<(&'static str, String, String)>,
}

/// `missing` files, whose names no report gives, are one case in error.
pub fn write(
    path: &Path,
    records: &[Record],
    missing: usize,
    allow_unknown: bool,
) -> io::Result<()> {
    let mut cases: Vec<_> = records.iter().map(|record| case(record, allow_unknown)).collect();
    if missing > 0 {
        let message = format!("{missing} files are in no report");
        let fault = Some(("error", "missing".into(), message));
        cases.push(Case { name: "missing results", seconds: 0.0, fault });
    }
    let count = |element: &str| {
        cases.iter().flat_map(|case| &case.fault).filter(|f| f.0 == element).count().to_string()
    };
    let totals = [
        ("name", "sworn".to_owned()),
        ("tests", cases.len().to_string()),
        ("failures", count("failure")),
        ("errors", count("error")),
        ("skipped", count("skipped")),
        ("time", format!("{:.3}", cases.iter().fold(0.0, |sum, case| sum + case.seconds))),
    ];
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").write_inner_content(|xml| {
        (xml.create_element("testsuite"))
            .with_attributes(totals.iter().map(|(name, value)| (*name, value.as_str())))
            .write_inner_content(|xml| cases.iter().try_for_each(|case| write_case(xml, case)))
            .map(drop)
    })?;
    let mut file = PendingFile::create(path).map_err(io::Error::other)?;
    file.write(&xml.into_inner());
    file.write(b"\n");
    file.commit().map_err(io::Error::other)
}

fn case(record: &Record, allow_unknown: bool) -> Case<'_> {
    let element = match record.status {
        Status::Verified => None,
        Status::Error | Status::Crash => Some("error"),
        status if status.fails(allow_unknown) => Some("failure"),
        _ => Some("skipped"),
    };
    let fault = element.map(|element| (element, record.status.to_string(), record.message.clone()));
    Case { name: &record.file, seconds: record.seconds, fault }
}

fn write_case(xml: &mut Writer<Vec<u8>>, case: &Case) -> io::Result<()> {
    let folder = case.name.rsplit_once(std::path::MAIN_SEPARATOR).map_or(".", |(folder, _)| folder);
    let time = format!("{:.3}", case.seconds);
    let attributes = [("name", case.name), ("classname", folder), ("time", &time)];
    let testcase = xml.create_element("testcase").with_attributes(attributes);
    let Some((element, kind, message)) = &case.fault else {
        return testcase.write_empty().map(drop);
    };
    testcase
        .write_inner_content(|xml| {
            (xml.create_element(*element))
                .with_attributes([("type", kind.as_str()), ("message", message)])
                .write_text_content(BytesText::new(message))
                .map(drop)
        })
        .map(drop)
}
