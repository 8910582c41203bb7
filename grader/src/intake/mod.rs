//! Folders and zips to one submission per student, and a submission to its sheets.
