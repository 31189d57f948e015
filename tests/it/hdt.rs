//! HDT files of every order, from a plain writer.

use crate::support::*;
use crc::{CRC_8_SMBUS, CRC_16_ARC, CRC_32_ISCSI, Crc};
use std::collections::BTreeSet;

fn control(kind: u8, format: &str, properties: &str) -> Vec<u8> {
    let bytes = [b"$HDT", &[kind][..], format.as_bytes(), &[0], properties.as_bytes(), &[0]].concat();
    [&bytes[..], &Crc::<u16>::new(&CRC_16_ARC).checksum(&bytes).to_le_bytes()].concat()
}

fn number(value: usize) -> Vec<u8> {
    if value < 128 { vec![value as u8 | 128] } else { [vec![value as u8 & 127], number(value >> 7)].concat() }
}

fn section(preamble: &[u8], between: &[u8], data: &[u8]) -> Vec<u8> {
    let (short, long) =
        (Crc::<u8>::new(&CRC_8_SMBUS).checksum(preamble), Crc::<u32>::new(&CRC_32_ISCSI).checksum(data));
    [preamble, &[short], between, data, &long.to_le_bytes()].concat()
}

fn sequence(values: &[u8]) -> Vec<u8> {
    section(&[vec![1, 8], number(values.len())].concat(), &[], values)
}

fn bitmap(bits: &[bool]) -> Vec<u8> {
    let bytes = bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit)));
    section(&[vec![1], number(bits.len())].concat(), &[], &bytes.collect::<Vec<_>>())
}

/// One term a block. `order` is such as `POS`.
fn write(triples: &[[&str; 3]], order: &str) -> Vec<u8> {
    let [subjects, predicates, objects] =
        [0, 1, 2].map(|place| triples.iter().map(|triple| triple[place]).collect::<BTreeSet<_>>());
    let sections = [&subjects & &objects, &subjects - &objects, predicates, &objects - &subjects];
    let mut file = control(1, "<http://purl.org/HDT/hdt#HDTv1>", "");
    file.extend(control(2, "ntriples", "length=0;"));
    file.extend(control(3, "<http://purl.org/HDT/hdt#dictionaryFour>", "mapping=1;"));
    for terms in &sections {
        let (mut data, mut starts) = (Vec::new(), vec![0]);
        for term in terms {
            data.extend(term.bytes().chain([0]));
            starts.push(data.len() as u8);
        }
        file.extend(section(
            &[vec![2], number(terms.len()), number(data.len()), number(1)].concat(),
            &sequence(&starts),
            &data,
        ));
    }
    let id = |place: usize, term: &str| {
        let mut terms = sections[0].iter().filter(|_| place != 1).chain(&sections[place + 1]);
        1 + terms.position(|known| *known == term).unwrap() as u8
    };
    let places: Vec<usize> = order.chars().map(|letter| "SPO".find(letter).unwrap()).collect();
    let mut rows: Vec<[u8; 3]> =
        triples.iter().map(|t| [0, 1, 2].map(|level| id(places[level], t[places[level]]))).collect();
    rows.sort();
    let last_of = |rows: &[[u8; 3]], depth: usize| {
        bitmap(
            &(0..rows.len())
                .map(|i| rows.get(i + 1).is_none_or(|next| next[..depth] != rows[i][..depth]))
                .collect::<Vec<_>>(),
        )
    };
    let mut branches = rows.clone();
    branches.dedup_by_key(|row| [row[0], row[1]]);
    let code = 1 + ["SPO", "SOP", "PSO", "POS", "OSP", "OPS"].iter().position(|known| *known == order).unwrap();
    file.extend(control(4, "<http://purl.org/HDT/hdt#triplesBitmap>", &format!("order={code};")));
    file.extend([last_of(&branches, 1), last_of(&rows, 2)].concat());
    file.extend(sequence(&branches.iter().map(|row| row[1]).collect::<Vec<_>>()));
    file.extend(sequence(&rows.iter().map(|row| row[2]).collect::<Vec<_>>()));
    file
}

const TRIPLES: [[&str; 3]; 5] = [
    ["a:a", "a:p", "a:b"],
    ["a:a", "a:q", "\"x\"@en"],
    ["a:b", "a:p", "a:c"],
    ["_:d", "a:r", "a:a"],
    ["a:a", "a:p", "a:c"],
];

#[test]
fn every_order_gives_the_same_graph_and_an_empty_file_none() {
    let dir = Dir::new();
    let text = "<a:a> <a:p> <a:b>, <a:c> ; <a:q> 'x'@en . <a:b> <a:p> <a:c> . _:d <a:r> <a:a> .";
    let expected = dir.graph("g.ttl", text, &[]);
    for order in ["SPO", "SOP", "PSO", "POS", "OSP", "OPS"] {
        assert_eq!(dir.graph("g.hdt", write(&TRIPLES, order), &[])["fingerprint"], expected["fingerprint"], "{order}");
    }
    assert!(dir.graph("g.hdt", write(&[], "SPO"), &[])["triples"] == 0);
}

#[test]
fn sizes_that_the_file_does_not_back_and_other_damage_are_errors() {
    let (dir, file) = (Dir::new(), write(&TRIPLES, "SPO"));
    let start = file.windows(10).position(|bytes| bytes == b"mapping=1;").unwrap() + 13;
    let boast = section(&[vec![2], number(1 << 50), number(1 << 60), number(1)].concat(), &sequence(&[0]), b"a\0");
    dir.run(&["stats", dir.write("g.hdt", [&file[..start], &boast].concat())]).fails(1, &["g.hdt", "corrupt"]);

    let load = |bytes: &[u8]| motive::load(dir.path(dir.write("g.hdt", bytes)), &Default::default(), &());
    let (expected, mut rng) = (load(&file).unwrap().info(), seeded(5));
    for _ in 0..1000 {
        assert!(load(&crate::mutations::mutate(&file, &mut rng)).ok().is_none_or(|graph| graph.info() == expected));
    }
}
