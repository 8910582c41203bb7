//! Results and keys to files, one module per format. Reports never decide.
