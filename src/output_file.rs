//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile, SpooledTempFile};

/// Output for a stream waits in memory up to this size, and in a temporary file beyond it.
const SPOOL_BYTES: usize = 4 << 20;

/// A file that takes its place only on [`OutputFile::commit`]. Until then an older one stays as it was.
/// It is not buffered.
pub struct OutputFile(Target);

enum Target {
    File {
        draft: NamedTempFile,
        path: PathBuf,
    },
    /// Standard output, a pipe or a device, none of which can be replaced.
    Stream {
        draft: SpooledTempFile,
        stream: Box<dyn Write + Send>,
    },
}

impl OutputFile {
    /// Starts a file. The path `-` is standard output.
    pub fn create(path: &Path) -> io::Result<Self> {
        let stream = |stream| Self(Target::Stream { draft: SpooledTempFile::new(SPOOL_BYTES), stream });
        if path == Path::new("-") {
            return Ok(stream(Box::new(io::stdout())));
        }
        let old = fs::metadata(path).ok();
        match &old {
            Some(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
            Some(old) if !old.is_file() => return Ok(stream(Box::new(File::options().write(true).open(path)?))),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ => {}
        }
        // A link keeps pointing to the file.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().filter(|folder| folder.is_dir());
        let folder = folder.ok_or_else(|| io::Error::other("its folder does not exist"))?;
        let draft = Builder::new().prefix(".locution-").make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self(Target::File { draft, path }))
    }

    /// Writes a whole file at once.
    pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = Self::create(path)?;
        file.write_all(bytes)?;
        file.commit()
    }

    pub fn commit(self) -> io::Result<()> {
        match self.0 {
            Target::File { draft, path } => draft.persist(path).map(drop).map_err(|failure| failure.error),
            Target::Stream { mut draft, mut stream } => {
                draft.rewind()?;
                match io::copy(&mut draft, &mut stream).and_then(|_| stream.flush()) {
                    // The reader has all that it wants.
                    Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
                    result => result,
                }
            }
        }
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            Target::File { draft, .. } => draft.as_file_mut().write(bytes),
            Target::Stream { draft, .. } => draft.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for OutputFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match &mut self.0 {
            Target::File { draft, .. } => draft.as_file_mut().seek(to),
            Target::Stream { draft, .. } => draft.seek(to),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_old_file_stays_until_the_commit_and_no_draft_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();
        OutputFile::create(&path).unwrap().write_all(b"abandoned").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");

        OutputFile::write(&path, b"new").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        OutputFile::write(&link, b"new").unwrap();
        assert_eq!(fs::read_to_string(&file).unwrap(), "new");
    }
}
