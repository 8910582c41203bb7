//! Pictures in running text, as Markdown and HTML embed them. None is ever opened.

use std::ops::Range;

/// The bytes of a line that embed its first picture: `![tree](tree.png)` or `<img src="tree.png">`.
pub fn first(line: &str) -> Option<Range<usize>> {
    let markdown = line.find("![").and_then(|start| {
        let target = start + line[start..].find("](")?;
        Some(start..target + line[target..].find(')')? + 1)
    });
    markdown.or_else(|| {
        let start = line.find("<img ")?;
        Some(start..line[start..].find('>').map_or(line.len(), |end| start + end + 1))
    })
}

/// The last part of the path or address that a picture is taken from.
pub fn target(picture: &str) -> &str {
    let (_, rest) =
        picture.split_once("](").or_else(|| picture.split_once("src=")).unwrap_or_default();
    let path = rest.trim_start_matches(['"', '\'', '<']).split(['"', '\'', ')', '>', '?']).next();
    path.and_then(|path| path.rsplit('/').next()).unwrap_or_default().trim()
}
