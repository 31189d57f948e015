//! Several inputs, folders and archives.

use crate::support::*;
use crate::tables::{facts, table};
use std::io::Write;

type Files = Vec<(&'static str, Vec<u8>)>;

fn tar(files: &Files) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, format!("data/{name}"), &bytes[..]).unwrap();
    }
    builder.into_inner().unwrap()
}

fn zip(files: &Files) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, content) in files {
        let (mut entry, config) =
            archive.new_file(*name).compression_method(rawzip::CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::fast()));
        writer.write_all(content).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// The files give this graph and these warnings as a folder, as arguments, and in each kind of archive.
#[track_caller]
fn check(files: &Files, same_as: (&str, &str), said: &[&str]) {
    let dir = Dir::new();
    let expected = dir.graph(same_as.0, same_as.1, &[])["fingerprint"].clone();
    let listed: Vec<String> =
        files.iter().map(|(name, bytes)| dir.write(&format!("dump/{name}"), bytes).to_owned()).collect();
    let listed: Vec<&str> = listed.iter().map(String::as_str).filter(|name| !name.contains("/.")).collect();
    let archives = [
        dir.write("g.zip", zip(files)),
        dir.write("g.tgz", gzip(&tar(files))),
        dir.write("nested.tar", tar(&vec![("g.zip", zip(files))])),
    ];
    let runs = [vec!["dump"], vec!["dump", listed[0]], listed].into_iter().chain(archives.map(|name| vec![name]));
    let runs = runs.map(|inputs| dir.run(&[words("stats -f json"), inputs].concat()));
    for run in runs.chain([dir.pipe(&zip(files), &words("stats - -f json"))]) {
        assert_has(&run.err, said);
        assert_eq!(run.json()["graph"]["fingerprint"], expected);
    }
}

#[test]
fn a_file_that_loads_alone_loads_among_others() {
    let bzip2 = archives(b"_:b <a:p> <a:y> .")[1].1.clone();
    let files = vec![
        ("a.nt", b"_:b <a:p> <a:x> .".to_vec()),
        ("b_lang=en.ttl.bzip2", bzip2),
        ("c.dat", b"<a:x> <a:p> <a:y> .".to_vec()),
        ("more/train", b"<a:y>\t<a:p>\t<a:z>".to_vec()),
        ("catalog.xml", b"<catalog xmlns='urn:catalog'/>".to_vec()),
        ("shapes.shex", b"PREFIX e: <a:>\ne:S { e:p . }".to_vec()),
        ("weights.bin", vec![0xff, 0x80, 3]),
        ("__MACOSX/._a.nt", vec![0, 5]),
    ];
    let same = "[] <a:p> <a:x> . [] <a:p> <a:y> . <a:x> <a:p> <a:y> . <a:y> <a:p> <a:z> .";
    check(&files, ("same.ttl", same), &["catalog.xml", "shapes.shex", "weights.bin"]);
}

#[test]
fn id_name_and_node_files_add_no_triple() {
    let all = table("", "{h}\t{r}\t{t}");
    let (train, test) = all.split_at(all.match_indices('\n').nth(50).unwrap().0 + 1);
    let books = |row: &str| (0..30).map(|i| row.replace('#', &i.to_string())).collect::<String>().into_bytes();
    let files = vec![
        ("train.txt", train.into()),
        ("test.txt", test.into()),
        ("test_negatives.txt", b"book1\tauthor\ttown0".to_vec()),
        ("entities.dict", books("#\tbook#\n")),
        ("entity2text.txt", books("book#\tA long, long title\n").into_iter().chain(*b"w1\tOne, two, three").collect()),
        ("definitions.txt", books("book#\ttitle #\tabout #\n")),
        ("g_nodes.tsv", [b"id\tcategory\tname\n".to_vec(), books("book#\tBook\ttitle #\n")].concat()),
    ];
    check(
        &files,
        ("same.tsv", &all),
        &["left out", "entities.dict", "entity2text.txt", "definitions.txt", "g_nodes.tsv", "test_negatives.txt"],
    );
}

#[test]
fn openkes_numbers_get_the_names_in_its_id_files() {
    let mut names: [Vec<String>; 2] = Default::default();
    let mut id = |kind: usize, name: &String| {
        names[kind].iter().position(|known| known == name).unwrap_or_else(|| {
            names[kind].push(name.clone());
            names[kind].len() - 1
        })
    };
    let rows: Vec<String> = facts().iter().map(|[h, r, t]| format!("{} {} {}", id(0, h), id(0, t), id(1, r))).collect();
    let counted = |rows: &[String]| format!("{}\n{}\n", rows.len(), rows.join("\n")).into_bytes();
    let [entities, relations] = names
        .map(|names| counted(&names.iter().zip(0..).map(|(name, id)| format!("{name}\t{id}")).collect::<Vec<_>>()));
    let files = vec![
        ("train2id.txt", counted(&rows)),
        ("entity2id.txt", entities),
        ("relation2id.txt", relations),
        ("type_constrain.txt", b"3\n0\t2\t5\t6\n".to_vec()),
    ];
    check(
        &files,
        ("same.tsv", &table("", "{h}\t{r}\t{t}")),
        &["head,tail,relation", ":book0 :author :w0", "entity2id.txt"],
    );

    let dir = Dir::new();
    assert!(dir.graph("train2id.txt", &files[0].1, &[])["relations"] == 3);
    dir.write("relation2id.txt", "2\nauthor\t0\nwrote\t1\n");
    dir.run(&words("stats train2id.txt")).fails(1, &["train2id.txt:62:", "no name for 2"]);
}

#[test]
fn a_damaged_archive_or_a_missing_input_is_an_error() {
    let dir = Dir::new();
    let files = vec![("a.nt", std::fs::read(EXAMPLE).unwrap()), ("b.nt", b"<a:a> <a:p> <a:b> .".to_vec())];
    for (name, bytes) in [("g.zip", zip(&files)), ("g.tar", tar(&files))] {
        for kept in [700, bytes.len() / 2, bytes.len() - if name == "g.tar" { 2048 } else { 10 }] {
            dir.run(&["stats", dir.write(name, &bytes[..kept]), "--skip-invalid"])
                .fails(1, &[name, "truncated or corrupt"]);
        }
    }
    let mut flipped = zip(&files);
    flipped[3000] ^= 4;
    dir.run(&["stats", dir.write("g.zip", flipped), "--skip-invalid"]).fails(1, &["g.zip/a.nt"]);
    dir.run(&["stats", dir.write("g.xlsx", zip(&vec![("[Content_Types].xml", vec![])]))]).fails(1, &["as CSV"]);
    dir.run(&words("stats EXAMPLE nowhere.nt")).fails(1, &["cannot read nowhere.nt"]);
    let both = dir.json(&["score", EXAMPLE, "?a <a:p> ?b", "--with", dir.write("b.nt", &files[1].1)]);
    assert!(both["motifs"][0]["frequency"] == 1);
}

#[test]
#[ignore = "needs MOTIVE_DATA"]
fn each_reference_case_has_its_outcome() {
    let (dir, cases) = (Dir::new(), std::fs::read_to_string(data("cases/cases.jsonl")).unwrap());
    let stats = |name: &serde_json::Value| dir.run(&["stats", &data(&format!("cases/{}", text(name))), "-f", "json"]);
    for case in cases.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let run = stats(&case["input"]);
        assert!(!run.err.contains("panicked"), "{case}");
        if case["sizes"].is_null() && case["same_as"].is_null() {
            run.fails(1, &[text(&case["input"])]);
            continue;
        }
        let graph = run.json()["graph"].take();
        match &case["same_as"] {
            serde_json::Value::Null => assert_eq!(
                serde_json::json!([graph["triples"], graph["nodes"], graph["relations"]]),
                case["sizes"],
                "{case}"
            ),
            other => assert_eq!(graph["fingerprint"], stats(other).json()["graph"]["fingerprint"], "{case}"),
        }
    }
    assert!(cases.lines().count() >= 28);
}
