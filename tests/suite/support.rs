//! Builds, finds and runs `sworn` and `sworn-check`.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs, thread};
use tempfile::TempDir;

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The path of `sworn` or `sworn-check`. Cargo builds no other package's programs for a test, so
/// the first call builds them, in the profile of this test.
pub fn program(name: &str) -> PathBuf {
    static BUILD: OnceLock<(PathBuf, Ran)> = OnceLock::new();
    let (folder, built) = BUILD.get_or_init(|| {
        let folder = env::current_exe().unwrap().ancestors().nth(2).unwrap().to_owned();
        let profile = folder.file_name().unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(root()).args(["build", "--workspace", "--bins", "--profile"]);
        cargo.arg(if profile == "debug" { OsStr::new("dev") } else { profile });
        let built = run(cargo.arg("--target-dir").arg(folder.parent().unwrap()), "");
        (folder, built)
    });
    assert_eq!(built.code, Some(0), "{}", built.stderr);
    folder.join(name).with_extension(env::consts::EXE_EXTENSION)
}

pub fn sworn() -> Command {
    Command::new(program("sworn"))
}

pub fn sworn_check() -> Command {
    Command::new(program("sworn-check"))
}

/// What a program did. `code` is `None` if a signal ended it.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn lines(&self) -> Vec<&str> {
        self.stdout.lines().collect()
    }
}

/// Runs a command to its end with `input` on standard input. A missing program fails the test.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = thread::scope(|scope| {
        // A program may end before it has read everything.
        scope.spawn(move || _ = stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// The lines that `sworn` replies to a conversation. Standard error must stay silent.
pub fn replies(script: &str) -> Vec<String> {
    let ran = run(&mut sworn(), script);
    assert!(ran.stderr.is_empty() && matches!(ran.code, Some(0 | 1)), "{ran:?}");
    ran.stdout.lines().map(String::from).collect()
}

/// A folder that is removed at the end of the test.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }
}

/// The scripts in a folder of `tests/data`, in order, without those of its own folders.
pub fn scripts_in(folder: &str) -> Vec<PathBuf> {
    let mut files = files_in(&root().join("tests/data").join(folder));
    files.retain(|path| path.is_file());
    files
}

/// The files of a folder, in order. There must be some.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty(), "{} is empty", folder.display());
    files
}
