//! Tests that need both the binary's modules and the project's files.

#[path = "../../tests/support/schema.rs"]
mod schema;
mod schemas;
