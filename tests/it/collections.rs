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
    // An argument is read whatever its name, so these go in only by way of their folder.
    let only_within = ["test_negatives.txt", "type_constrain.txt", "own.motive", "shapes.ttl", "motifs.csv"];
    let has_such_a_file = listed.iter().any(|name| only_within.iter().any(|end| name.ends_with(end)));
    let listed = if has_such_a_file { vec![listed[0], "dump"] } else { listed };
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
fn an_argument_or_the_extension_of_a_format_beats_a_name() {
    let files = vec![
        ("citation.nt", b"<a:a> <a:cites> <a:b> .".to_vec()),
        ("license.csv", b"<a:b>,<a:under>,<a:c>".to_vec()),
        ("test_negative.ttl", b"<a:c> <a:p> <a:d> .".to_vec()),
    ];
    check(&files, ("same.ttl", "<a:a> <a:cites> <a:b> . <a:b> <a:under> <a:c> . <a:c> <a:p> <a:d> ."), &[]);

    let dir = Dir::new();
    dir.write("dump/a.nt", "<a:a> <a:p> <a:b> .");
    dir.write("dump/notice", "<a:b> <a:p> <a:c> .");
    dir.write("dump/test_negatives.txt", "<a:c>\t<a:p>\t<a:d>");
    let triples = |inputs: &str| dir.json(&words(&format!("stats {inputs}")))["graph"]["triples"].clone();
    assert!(triples("dump") == 1 && triples("dump/a.nt dump/notice") == 2 && triples("dump ./dump/notice") == 2);
    let run = dir.run(&words("stats dump/a.nt dump/test_negatives.txt -f json"));
    assert_has(&run.err, &["test_negatives.txt", "false triples"]);
    assert!(run.json()["graph"]["triples"] == 2);
}

#[test]
fn motives_own_files_beside_a_graph_are_no_data() {
    let dir = Dir::new();
    let graph = std::fs::read_to_string(EXAMPLE).unwrap();
    dir.write("dump/a.nt", &graph);
    for _ in 0..2 {
        dir.run(&words("check dump -o dump/shapes.ttl")).ok();
    }
    dir.run(&words("search dump --iterations 5 -o dump/motifs.csv")).ok();
    dir.run(&["index", dir.write("other.nt", "<a:a> <a:p> <a:b> ."), "-o", "dump/own.motive"]).ok();
    let names = ["a.nt", "shapes.ttl", "motifs.csv", "own.motive"];
    let files: Files = names.map(|name| (name, std::fs::read(dir.path("dump").join(name)).unwrap())).into();
    check(&files, ("same.nt", &graph), &names[1..]);

    let only_an_index = zip(&files[3..].to_vec());
    assert!(dir.graph("index.zip", only_an_index, &[])["triples"] == 1);
}

/// Tar and zip programs would store a link in these ways.
enum Packed {
    File(&'static str),
    Link(&'static str),
    HardLink(&'static str),
}

fn tar_with_links(entries: &[(&str, Packed)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, packed) in entries {
        let mut header = tar::Header::new_gnu();
        header.set_size(0);
        header.set_mode(0o644);
        match packed {
            Packed::File(text) => {
                header.set_size(text.len() as u64);
                builder.append_data(&mut header, name, text.as_bytes()).unwrap();
            }
            Packed::Link(target) | Packed::HardLink(target) => {
                let is_hard = matches!(packed, Packed::HardLink(_));
                header.set_entry_type(if is_hard { tar::EntryType::Link } else { tar::EntryType::Symlink });
                builder.append_link(&mut header, name, target).unwrap();
            }
        }
    }
    builder.into_inner().unwrap()
}

#[test]
#[cfg(unix)]
fn an_archive_with_links_or_replaced_files_gives_the_graph_that_it_unpacks_to() {
    use Packed::{File, HardLink, Link};
    let (one, two) = ("_:b <a:p> <a:1> .", "_:b <a:p> <a:2> .\n_:b <a:q> <a:2> .");
    for (entries, triples) in [
        (vec![("d/a.nt", Link(".store/blob")), ("d/.store/blob", File(two)), ("d/b.nt", File(one))], 3),
        (vec![("d/a.nt", File("no triple at all")), ("d/b.nt", File(one)), ("d/a.nt", File(two))], 3),
        (vec![("d/a.log", File(two)), ("d/latest.nt", Link("../d/a.log"))], 2),
        (vec![("d/a.nt", File(one)), ("d/b.nt", Link("a.nt")), ("d/again", Link("."))], 1),
        (vec![("d/.v2/a.nt", File(two)), ("d/.now", Link(".v2")), ("d/data", Link(".now"))], 2),
        (vec![("d/a.nt", File(one)), ("d/b.nt", HardLink("d/a.nt"))], 2),
        (vec![("d/.a", File(two)), ("d/b.nt", HardLink("d/.a")), ("d/.a", File(one))], 2),
        (vec![("d/a.nt", File(one)), ("d/README", Link("nowhere"))], 1),
    ] {
        let dir = Dir::new();
        let bytes = tar_with_links(&entries);
        tar::Archive::new(&bytes[..]).unpack(dir.path("unpacked")).unwrap();
        let expected = dir.json(&words("stats unpacked"))["graph"].take();
        assert!(expected["triples"] == triples, "{}", entries[1].0);
        assert_eq!(dir.graph("g.tgz", gzip(&bytes), &[])["fingerprint"], expected["fingerprint"]);
        assert_eq!(dir.pipe(&bytes, &words("stats - -f json")).json()["graph"]["fingerprint"], expected["fingerprint"]);
    }

    let dir = Dir::new();
    dir.write("outside.nt", one);
    for target in ["../outside.nt", "/outside.nt", "missing.nt", "a.nt"] {
        let bytes = tar_with_links(&[("b.nt", File(one)), ("a.nt", Link(target))]);
        dir.run(&["stats", dir.write("g.tar", bytes)]).fails(1, &["g.tar/a.nt", target, "not in the archive"]);
    }
}

#[test]
fn a_link_in_a_zip_archive_is_followed() {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, mode, content) in [("a.nt", 0o120_777, ".store/blob"), (".store/blob", 0o100_644, "<a:a> <a:p> <a:b> .")]
    {
        let (mut entry, config) = archive.new_file(name).unix_permissions(mode).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(content.as_bytes()).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    assert!(Dir::new().graph("g.zip", bytes, &[])["triples"] == 1);
}

#[test]
fn a_damaged_member_is_an_error_whatever_its_name() {
    let graph = std::fs::read(EXAMPLE).unwrap();
    let sound = ("z.nt", b"<a:a> <a:p> <a:b> .".to_vec());
    let prose = "This is no graph, and no table either.\n".repeat(5000).into_bytes();
    let with_wrong_checksum = |bytes: &[u8]| {
        let mut packed = gzip(bytes);
        let checksum = packed.len() - 8;
        packed[checksum] ^= 1;
        packed
    };
    let half = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    for (name, bytes, cause) in [
        ("dump.nt.001.gz", half(gzip(&graph)), "truncated or corrupt"),
        ("dump.dat", with_wrong_checksum(&graph), "truncated or corrupt"),
        ("notes.dat", with_wrong_checksum(&prose), "truncated or corrupt"),
        ("dump.bundle", half(tar(&vec![("a.nt", graph.clone())])), "truncated or corrupt"),
        ("dump.nt.aa", graph[..graph.len() - 20].to_vec(), "--skip-invalid"),
    ] {
        let dir = Dir::new();
        let files = vec![(name, bytes), sound.clone()];
        for (name, bytes) in &files {
            dir.write(&format!("dump/{name}"), bytes);
        }
        for input in ["dump", dir.write("g.zip", zip(&files)), dir.write("g.tar", tar(&files))] {
            dir.run(&["stats", input]).fails(1, &[name, cause]);
        }
    }
    for name in ["part.dat", "README.md"] {
        let mut flipped = zip(&vec![(name, graph.clone()), sound.clone()]);
        flipped[3000] ^= 4;
        let dir = Dir::new();
        dir.run(&["stats", dir.write("g.zip", flipped)]).fails(1, &[name]);
    }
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
    assert!(cases.lines().count() >= 35);
}
