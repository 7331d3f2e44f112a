//! The crate's modules use one another in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each may use only those after it.
const ROOMS: [&str; 9] =
    ["renderer", "schedule", "geometry", "raster", "shader", "sampler", "resource", "simd", "system"];

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    entries(folder)
        .into_iter()
        .flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] })
        .collect()
}

fn module_of(file: &Path) -> Vec<String> {
    let path = file.strip_prefix(source_folder()).unwrap().with_extension("");
    path.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect()
}

/// Every path from `crate` or `super` in a file's code, from the crate's root.
fn used_paths(file: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(file).unwrap();
    let code =
        text.lines().take_while(|line| *line != "mod tests {").filter(|line| !line.trim().starts_with("//"));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
    let resolve = |word: &str| {
        let mut path = module_of(file);
        for part in word.split("::") {
            match part {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                _ => path.push(part.to_owned()),
            }
        }
        path
    };
    words.filter(|word| word.starts_with("crate::") || word.starts_with("super::")).map(resolve).collect()
}

#[test]
fn every_file_is_in_a_room() {
    let names: BTreeSet<_> = entries(&source_folder()).iter().map(|path| module_of(path).remove(0)).collect();
    assert_eq!(names, ROOMS.iter().chain(&["lib"]).map(|name| name.to_string()).collect());
}

#[test]
fn each_room_uses_only_those_below_it() {
    for (level, room) in ROOMS.iter().enumerate() {
        for file in files(&source_folder().join(room)) {
            for path in used_paths(&file) {
                assert!(
                    ROOMS[level..].contains(&path[0].as_str()),
                    "{} uses {}",
                    file.display(),
                    path.join("::")
                );
            }
        }
    }
}

#[test]
fn the_folders_of_a_room_form_no_cycle() {
    let folder_of =
        |path: &[String]| Some(path.get(..2)?.join("/")).filter(|name| source_folder().join(name).is_dir());
    let mut uses = BTreeMap::<String, BTreeSet<String>>::new();
    for file in files(&source_folder()) {
        let Some(own) = folder_of(&module_of(&file)) else { continue };
        let others =
            used_paths(&file).into_iter().filter_map(|path| folder_of(&path)).filter(|other| *other != own);
        uses.entry(own.clone()).or_default().extend(others);
    }
    assert!(uses["raster/fragment"].contains("raster/coverage"), "the scan finds uses");
    while let Some(lowest) =
        uses.keys().find(|folder| uses[*folder].iter().all(|used| !uses.contains_key(used))).cloned()
    {
        uses.remove(&lowest);
    }
    assert!(uses.is_empty(), "these are in a cycle, or above one: {uses:?}");
}
