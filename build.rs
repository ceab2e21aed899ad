//! Compiles the terminal tables of `termtabs/` and the widths of `fonts/` into structs, so that nothing is parsed at start-up.
//! It also makes a test of each case in `golden/`.

#![allow(dead_code, reason = "the build uses only the reading half of the library's modules")]

#[path = "src/charset"]
mod charset {
    mod specials;
    pub mod units;
    pub use specials::*;
}
#[path = "src/charset/fonts/text.rs"]
mod font_text;
#[path = "src/termtab/model.rs"]
mod model;
#[path = "src/termtab/modes.rs"]
mod modes;
#[path = "src/termtab/text.rs"]
mod text;

use std::path::{Path, PathBuf};
use std::{env, fs};

use model::Termtab;

/// In the order of the 1979 manual.
const TABLES: &str = "37 tn300 lp 300 300-12 300s 300s-12 450 450-12 450-12-8 832 a1";

fn read(name: &str) -> Option<Termtab> {
    let file = format!("termtabs/{name}.termtab");
    let table = text::parse(&file, &fs::read_to_string(&file).ok()?, &read);
    Some(table.unwrap_or_else(|error| panic!("{error}")))
}

fn table_as_rust(name: &str) -> String {
    let mut table = read(name).unwrap_or_else(|| panic!("termtabs/{name}.termtab is missing"));
    let controls = table.controls.fields();
    let controls =
        controls.map(|(name, codes)| format!("{}: Cow::Borrowed(&{codes:?})", name.replace('-', "_")));
    format!(
        "({name:?}, Termtab {{
            description: Cow::Borrowed({:?}),
            set_modes: TtyModes::from_bits_retain({}),
            clear_modes: TtyModes::from_bits_retain({}),
            metrics: {:?},
            controls: Controls {{ {} }},
            glyphs: Glyphs {{ packed: Cow::Borrowed(&{:?}), starts: Cow::Borrowed(&{:?}) }},
        }})",
        table.description,
        table.set_modes.bits(),
        table.clear_modes.bits(),
        table.metrics,
        controls.join(", "),
        table.glyphs.packed,
        table.glyphs.starts,
    )
}

fn font_as_rust(file: &Path) -> String {
    let text = fs::read_to_string(file).expect("a font is text");
    let entries = font_text::parse(&text).unwrap_or_else(|words| panic!("{}: {words}?", file.display()));
    format!("({:?}, Font({entries:?}))", file.file_stem().unwrap_or_default())
}

/// A module of tests for one folder of `golden/`, with a test for each of its cases.
fn goldens_as_rust(list: &Path) -> String {
    println!("cargo::rerun-if-changed={}", list.display());
    let identifier = |name: &str| {
        let name = name.to_lowercase().replace(|sign: char| !sign.is_ascii_alphanumeric(), "_");
        format!("r#{}{name}", if name.starts_with(char::is_alphabetic) { "" } else { "_" })
    };
    let (folder, lines) = (list.with_file_name(""), fs::read_to_string(list).expect("the cases are text"));
    let test = |line: &str| {
        let (name, pipeline) = line.split_once(':').expect("a case is NAME: PIPELINE");
        format!("#[test] fn {}() {{ super::check({folder:?}, {name:?}, {pipeline:?}) }}\n", identifier(name))
    };
    let tests: String =
        lines.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(test).collect();
    format!("mod {} {{\n{tests}}}\n", identifier(&folder.file_name().unwrap_or_default().to_string_lossy()))
}

fn files_in(folder: &str) -> Vec<PathBuf> {
    let mut files =
        Vec::from_iter(fs::read_dir(folder).into_iter().flatten().flatten().map(|file| file.path()));
    files.sort();
    files
}

fn write(name: &str, rust: String) {
    let output = Path::new(&env::var_os("OUT_DIR").expect("cargo names the folder")).join(name);
    fs::write(output, rust).expect("cargo's folder can be written");
}

fn write_array(name: &str, items: impl Iterator<Item = String>) {
    write(name, format!("[{}]", Vec::from_iter(items).join(",\n")));
}

/// A binary that may be loaded anywhere has many thousands of pointers put right at each start, most of them in tables
/// of HTML's entities. That is a large part of the time for a short page, so on Linux it is linked at a fixed address.
fn link_at_fixed_address() {
    let is = |name: &str, value: &str| {
        env::var(format!("CARGO_CFG_TARGET_{name}")).is_ok_and(|given| given.contains(value))
    };
    if is("OS", "linux") && is("ENV", "gnu") && !is("FEATURE", "crt-static") {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

fn main() {
    link_at_fixed_address();
    println!("cargo::rerun-if-changed=termtabs");
    write_array("termtabs.rs", TABLES.split(' ').map(table_as_rust));

    println!("cargo::rerun-if-changed=fonts");
    let mut fonts = files_in("fonts");
    fonts.retain(|file| file.extension().is_some_and(|extension| extension == "font"));
    write_array("fonts.rs", fonts.iter().map(|file| font_as_rust(file)));

    let lists =
        files_in("golden").into_iter().map(|folder| folder.join("cases")).filter(|list| list.exists());
    let modules = Vec::from_iter(lists.map(|list| goldens_as_rust(&list)));
    write("goldens.rs", format!("const FOLDERS: usize = {};\n{}", modules.len(), modules.concat()));
}
