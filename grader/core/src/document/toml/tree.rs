//! What a TOML file says. Unlike TOML's own model, it keeps a key that is given twice.

use std::collections::BTreeMap;

use crate::document::model::{Cell, Trouble};

#[derive(Debug)]
pub enum Value<'a> {
    Text(Cell),
    /// With the text that it is written as.
    List(&'a str, Vec<Value<'a>>),
    Table(Box<Table<'a>>),
}

#[derive(Debug, Default)]
pub struct Table<'a> {
    /// The text of a table that is written in braces.
    pub inline: Option<&'a str>,
    pub entries: Vec<(Cell, Value<'a>)>,
    /// Lines of this section that are no `key = value`.
    pub strays: Vec<&'a str>,
    pub notes: Vec<String>,
    pub troubles: Vec<Trouble>,
    /// Which entry a dotted key or a header continues.
    open: BTreeMap<String, usize>,
}

impl<'a> Table<'a> {
    pub fn insert(&mut self, mut path: Vec<Cell>, value: Value<'a>) {
        if let Some(key) = path.pop() {
            let table = self.descend(&path);
            if matches!(value, Value::Table(_)) {
                table.open.insert(key.text.clone(), table.entries.len());
            }
            table.entries.push((key, value));
        }
    }

    /// The table at `path`, which is made if need be. In an array of tables it is the last.
    pub fn descend(&mut self, path: &[Cell]) -> &mut Self {
        let Some((key, rest)) = path.split_first() else { return self };
        match self.continued(key, || Value::Table(Box::default())) {
            Value::Table(table) => table.descend(rest),
            Value::List(_, members) => match members.last_mut() {
                Some(Value::Table(table)) => table.descend(rest),
                _ => unreachable!("`append` alone opens a list, and puts a table in it"),
            },
            Value::Text(_) => unreachable!("text is never open"),
        }
    }

    /// Starts another table in the array at `path`, as the header `[[path]]` does.
    pub fn append(&mut self, path: &[Cell], header: &'a str) {
        let Some((key, parents)) = path.split_last() else { return };
        let parent = self.descend(parents);
        let is_table = |&at: &usize| matches!(parent.entries[at].1, Value::Table(_));
        if parent.open.get(&key.text).is_some_and(is_table) {
            parent.open.remove(&key.text);
        }
        if let Value::List(_, members) = parent.continued(key, || Value::List(header, Vec::new())) {
            members.push(Value::Table(Box::new(Self { inline: Some(header), ..Self::default() })));
        }
    }

    fn continued(&mut self, key: &Cell, new: impl FnOnce() -> Value<'a>) -> &mut Value<'a> {
        let at = self.open.get(&key.text).copied().unwrap_or_else(|| {
            self.open.insert(key.text.clone(), self.entries.len());
            self.entries.push((key.clone(), new()));
            self.entries.len() - 1
        });
        &mut self.entries[at].1
    }
}
