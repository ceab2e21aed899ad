//! Finds the machine that `--printer` names: the user's own, from the settings file, or one that is built in.

use std::collections::BTreeMap;
use std::env;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use platen::job::Machine;
use platen::line::Profile;
use platen::printer::Model;
use serde::Deserialize;

use super::nroff;
use crate::cli::host::input_file;
use crate::cli::line::{FlowName, ParityName};
use crate::cli::process::Failure;

const FORMAT: i64 = 1;
const LARGEST_SETTINGS: usize = 1 << 20;
/// How many columns a carriage may have, and how many lines a sheet.
const SIZES: RangeInclusive<i64> = 1..=1000;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The machine")]
pub struct PrinterFlags {
    /// 33, 35, 37, 43, tn300, 300, 300s, 450, 630, 832, a1, lp, cat (the typesetter), or one of your own from the settings file
    #[arg(long, value_name = "NAME")]
    printer: Option<String>,

    /// Your own printers [default: platen/printers.toml in your configuration folder]
    #[arg(long, value_name = "FILE", env = "PLATEN_SETTINGS", hide_env_values = true)]
    settings: Option<PathBuf>,

    /// The width of its carriage
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(SIZES))]
    columns: Option<u16>,

    /// The lines on a sheet [default: eleven inches of them; 51 on the 43]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(SIZES))]
    page_lines: Option<u16>,
}

/// A printer in the settings file. Each key stands for the flag of its name, which overrides it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Saved {
    model: Option<String>,
    pub table: Option<String>,
    columns: Option<Size>,
    page_lines: Option<Size>,
    pub embolden: Option<bool>,
    pub quick: Option<bool>,
    pub port: Option<String>,
    pub raw_tcp: Option<bool>,
    pub baud: Option<std::num::NonZeroU32>,
    pub stop_bits: Option<u8>,
    pub parity: Option<ParityName>,
    pub flow: Option<FlowName>,
    pub stty: Option<String>,
    pub fill: Option<bool>,
    pub waits: Option<u16>,
    pub timeout: Option<u32>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "i64")]
struct Size(u16);

impl TryFrom<i64> for Size {
    type Error = String;

    fn try_from(size: i64) -> Result<Self, String> {
        let refusal = || format!("{size} is not from {} to {}", SIZES.start(), SIZES.end());
        SIZES.contains(&size).then_some(Self(size as u16)).ok_or_else(refusal)
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct SettingsFile {
    #[serde(rename = "format")]
    _format: i64,
    #[serde(default)]
    printer: BTreeMap<String, Saved>,
}

/// The user's choice of machine.
#[derive(Default)]
pub struct Choice {
    pub machine: Machine,
    pub saved: Saved,
}

impl PrinterFlags {
    pub fn choice(&self) -> Result<Choice, Failure> {
        let (model, saved) = match &self.printer {
            Some(name) => self.find(name).map(|(model, saved)| (Some(model), saved))?,
            None => Default::default(),
        };
        let mut machine = Machine::default();
        (machine.model, machine.table) = (model, saved.table.clone());
        machine.columns = self.columns.or(saved.columns.map(|Size(columns)| columns));
        machine.page_lines = self.page_lines.or(saved.page_lines.map(|Size(lines)| lines));
        Ok(Choice { machine, saved })
    }

    fn find(&self, name: &str) -> Result<(Model, Saved), Failure> {
        let path = self.settings.clone().or_else(|| usual_settings().filter(|path| path.exists()));
        let mut own = path.map(|path| read_settings(&path)).transpose()?.unwrap_or_default().printer;
        let saved = own.remove(name).unwrap_or_default();
        let model = saved.model.as_deref().unwrap_or(name);
        let unknown = || {
            let known = Model::all()
                .chain([Model::TYPESETTER])
                .map(|model| model.name)
                .chain(own.keys().map(String::as_str));
            let hint = format!("the printers are {}", known.collect::<Vec<_>>().join(", "));
            Failure::hinted(format_args!("there is no printer called {model}"), hint)
        };
        Ok((Model::named(model).ok_or_else(unknown)?, saved))
    }
}

impl Choice {
    /// For the table that `-T` has `named`, or else the chosen machine's, or else the `usual` one.
    pub fn find_profile(&self, named: Option<&str>, usual: &str) -> Result<Profile, Failure> {
        let name = named.or(self.machine.table_name()).unwrap_or(usual);
        nroff::find_table(name, None).map(|table| self.machine.profile(&table))
    }
}

fn usual_settings() -> Option<PathBuf> {
    // The XDG specification has a relative path ignored: it would depend on where platen is run.
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder =
        named("XDG_CONFIG_HOME").or(named("APPDATA")).or(env::home_dir().map(|home| home.join(".config")));
    Some(folder?.join("platen").join("printers.toml"))
}

fn read_settings(path: &Path) -> Result<SettingsFile, Failure> {
    let text = &input_file::read_text(path, LARGEST_SETTINGS)?;
    let malformed = |error: toml::de::Error| {
        let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        Failure::new(format_args!(
            "{}:{}: {}",
            path.display(),
            before.matches('\n').count() + 1,
            error.message()
        ))
    };
    // The format is looked at first, because a later one may have keys that this does not know.
    let keys = toml::de::DeTable::parse(text).map_err(malformed)?;
    let format = keys.get_ref().get("format").and_then(|value| value.get_ref().as_integer());
    match format.and_then(|number| i64::from_str_radix(number.as_str(), number.radix()).ok()) {
        Some(FORMAT) => toml::from_str(text).map_err(malformed),
        Some(other) => Err(Failure::about(path, format_args!("format {other} needs a later platen"))),
        None => Err(Failure::about(path, format_args!("its first line must be `format = {FORMAT}`"))),
    }
}
