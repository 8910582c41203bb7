//! Zips whose bytes depend on their content alone.

use std::io::{Cursor, Write};

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipWriter};

pub type Writer = ZipWriter<Cursor<Vec<u8>>>;

pub const PLAIN: u32 = 0o644;
pub const EXECUTABLE: u32 = 0o755;

pub fn writer() -> Writer {
    ZipWriter::new(Cursor::default())
}

pub fn add(zip: &mut Writer, name: &str, mode: u32, bytes: &[u8]) -> ZipResult<()> {
    // Only a program is this large, and whoever gets it unpacks it at once.
    let method =
        if bytes.len() > 4 << 20 { CompressionMethod::Stored } else { CompressionMethod::Deflated };
    let options = SimpleFileOptions::default()
        .compression_method(method)
        .last_modified_time(DateTime::DEFAULT)
        .system(System::Unix)
        .unix_permissions(mode);
    zip.start_file(name, options)?;
    Ok(zip.write_all(bytes)?)
}

pub fn finish(zip: Writer) -> ZipResult<Vec<u8>> {
    Ok(zip.finish()?.into_inner())
}
