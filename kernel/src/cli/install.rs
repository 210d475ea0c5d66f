//! `prolog3 install`: writes the files that the wheel would have brought, for a binary that came another way.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use include_dir::{Dir, include_dir};
use serde_json::Value;

/// The kernelspec with its logos, and the highlighting extension, as laid out in a Jupyter data folder.
static JUPYTER_DATA: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/../kernelspec/data/data/share/jupyter");

const KERNEL_FOLDER: &str = "kernels/prolog3";

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Options {
    /// For this user, in every environment [default]
    #[arg(long)]
    user: bool,
    /// In the active virtual or conda environment
    #[arg(long)]
    sys_prefix: bool,
    /// In DIR/share/jupyter
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

pub fn install(options: &Options) -> Result<(), String> {
    let binary = env::current_exe().map_err(|error| format!("cannot find my own path: {error}"))?;
    let prefix = if options.sys_prefix { Some(environment(&binary)?) } else { options.prefix.clone() };
    let data = match prefix {
        Some(prefix) => prefix.join("share/jupyter"),
        None => user_data().ok_or("cannot find your home folder; name a place with --prefix")?,
    };
    write_files(&data, &binary).map_err(|error| format!("cannot install in {}: {error}", data.display()))?;
    println!("Installed the kernel prolog3 in {}", data.join(KERNEL_FOLDER).display());
    Ok(())
}

fn write_files(data: &Path, binary: &Path) -> io::Result<()> {
    fs::create_dir_all(data)?;
    JUPYTER_DATA.extract(data)?;
    // The wheel's kernel.json finds the binary beside itself; this one may be anywhere.
    let path = data.join(KERNEL_FOLDER).join("kernel.json");
    let mut kernelspec: Value = serde_json::from_slice(&fs::read(&path)?)?;
    kernelspec["argv"][0] = serde_json::to_value(binary)?;
    fs::write(path, format!("{kernelspec:#}\n"))
}

fn folder_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// The Python environment that holds `binary`, or else the active one.
fn environment(binary: &Path) -> Result<PathBuf, &'static str> {
    let is_environment = |folder: &&Path| ["pyvenv.cfg", "conda-meta"].iter().any(|mark| folder.join(mark).exists());
    (binary.ancestors().nth(2).filter(is_environment).map(Path::to_owned))
        .or_else(|| folder_in("VIRTUAL_ENV"))
        .or_else(|| folder_in("CONDA_PREFIX"))
        .ok_or("no virtual or conda environment is active; activate one, or use --user or --prefix")
}

/// Where Jupyter looks for this user's kernels.
fn user_data() -> Option<PathBuf> {
    folder_in("JUPYTER_DATA_DIR").or_else(|| {
        if cfg!(target_os = "macos") {
            return Some(env::home_dir()?.join("Library/Jupyter"));
        }
        Some(folder_in("XDG_DATA_HOME").or_else(|| Some(env::home_dir()?.join(".local/share")))?.join("jupyter"))
    })
}
