//! Changes to the text of an overrides file, which keep its order, layout and comments.
//!
//! A new ruling is a table at the end, with each value on one line and `seen` last. Git's union
//! merge then keeps the rulings of two people apart.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use toml_edit::{Decor, DocumentMut, Item, RawString, Table, Value};

/// One key to set, or with no value to remove.
#[derive(Clone)]
pub struct Edit {
    /// The keys of the tables that hold it, outermost first.
    pub table: Vec<String>,
    pub key: String,
    pub value: Option<Value>,
}

pub struct Edited {
    pub text: String,
    /// For each edit, the one that takes it back.
    pub inverse: Vec<Edit>,
}

struct Editor {
    /// That of the last table in the text.
    last: isize,
    /// Comments that stand on nothing, by the position of the table that they follow.
    loose: BTreeMap<isize, String>,
}

impl Edit {
    pub fn new(table: &[&str], key: &str, value: Option<Value>) -> Self {
        Self {
            table: table.iter().map(|&name| name.to_owned()).collect(),
            key: key.to_owned(),
            value,
        }
    }

    /// Whether both leave the same value, however it is spaced.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let bare = |value: &Value| value.clone().decorated("", "").to_string();
        self.value.as_ref().map(bare) == other.value.as_ref().map(bare)
    }
}

/// No two of the edits may be of one key.
pub fn apply(text: &str, edits: &[Edit]) -> Result<Edited> {
    let mut document: DocumentMut = text.parse()?;
    let last = positions(&document).into_iter().max().unwrap_or(0);
    let trailing = comments_in(&Decor::new(document.trailing().clone(), ""));
    let mut editor = Editor { last, loose: BTreeMap::from([(last, trailing)]) };
    let mut inverse = Vec::new();
    for edit in edits {
        let root = document.as_item_mut();
        let old = match &edit.value {
            Some(value) => editor.set(root, &edit.table, &edit.key, value),
            None => Some(editor.remove(root, &edit.table, &edit.key, 0)),
        };
        let old = old.with_context(|| format!("`{}` is not a table", edit.table.join(".")))?;
        inverse.push(Edit { value: old.into_value().ok(), ..edit.clone() });
    }
    document.set_trailing("");
    for (position, comments) in editor.loose.into_iter().rev().filter(|it| !it.1.is_empty()) {
        let text = |raw: Option<&RawString>| raw.and_then(RawString::as_str).map(str::to_owned);
        match next_table(&mut document, position) {
            Some(table) => {
                let above = text(table.decor().prefix()).unwrap_or("\n".into());
                table.decor_mut().set_prefix(comments + &above);
            }
            None => {
                let below = text(Some(document.trailing())).unwrap_or_default();
                document.set_trailing(comments + &below);
            }
        }
    }
    Ok(Edited { text: document.to_string(), inverse })
}

impl Editor {
    /// Gives what the key held, or `None` if something other than a table is in the way.
    fn set(&mut self, item: &mut Item, path: &[String], key: &str, value: &Value) -> Option<Item> {
        if let Some((name, rest)) = path.split_first() {
            let new = match &*item {
                Item::Table(outer) => {
                    let mut table = Table::new();
                    table.set_implicit(true);
                    table.set_dotted(outer.is_dotted());
                    Item::Table(table)
                }
                _ => Item::Value(Value::InlineTable(Default::default())),
            };
            let inner = item.as_table_like_mut()?.entry(name).or_insert(new);
            return self.set(inner, rest, key, value);
        }
        if let Some(table) = item.as_table_mut().filter(|it| it.is_implicit() && !it.is_dotted()) {
            self.last += 1;
            table.set_implicit(false);
            table.set_position(Some(self.last));
        }
        let mut value = value.clone();
        value.decor_mut().clear();
        if let Some(Item::Value(old)) = item.as_table_like_mut()?.get_mut(key) {
            value.decor_mut().clone_from(old.decor());
            self.keep(self.last, &comments_among(old));
            return Some(Item::Value(std::mem::replace(old, value)));
        }
        let old = item.as_table_like_mut()?.remove(key).unwrap_or_default();
        self.keep(self.last, &comments_of(&old));
        item.as_table_like_mut()?.insert(key, Item::Value(value));
        if let Some(table) = item.as_table_mut() {
            table.sort_values_by(|one, _, other, _| (one == "seen").cmp(&(other == "seen")));
        }
        Some(old)
    }

    /// Gives what the key held. Tables that are left empty go too. `position` is that of the
    /// nearest table round `item` that has a header.
    fn remove(&mut self, item: &mut Item, path: &[String], key: &str, position: isize) -> Item {
        let position_of =
            |item: &Item, outer| item.as_table().and_then(Table::position).unwrap_or(outer);
        let position = position_of(item, position);
        let Some(table) = item.as_table_like_mut() else { return Item::None };
        let (name, old) = match path.split_first() {
            None => (key, None),
            Some((name, rest)) => {
                let Some(inner) = table.get_mut(name) else { return Item::None };
                let old = self.remove(inner, rest, key, position);
                if old.is_none() || inner.as_table_like().is_some_and(|inner| !inner.is_empty()) {
                    return old;
                }
                (name.as_str(), Some(old))
            }
        };
        let above = table.key(name).map(|key| comments_in(key.leaf_decor())).unwrap_or_default();
        let removed = table.remove(name).unwrap_or_default();
        self.keep(position_of(&removed, position), &(above + &comments_of(&removed)));
        old.unwrap_or(removed)
    }

    fn keep(&mut self, position: isize, comments: &str) {
        self.loose.entry(position).or_default().insert_str(0, comments);
    }
}

/// The first table with a header that stands after this position.
fn next_table(document: &mut Table, position: isize) -> Option<&mut Table> {
    let next = positions(document).into_iter().filter(|&other| other > position).min()?;
    let mut table = document;
    while table.position() != Some(next) {
        let mut inner = table.iter_mut().filter_map(|(_, item)| item.as_table_mut());
        table = inner.find(|inner| positions(inner).contains(&next))?;
    }
    Some(table)
}

/// Those of a table and of all inside it.
fn positions(table: &Table) -> Vec<isize> {
    let inner = table.iter().filter_map(|(_, item)| item.as_table()).flat_map(positions);
    inner.chain(table.position().filter(|_| !table.is_implicit())).collect()
}

/// The comments on, in and under an item, each on a line.
fn comments_of(item: &Item) -> String {
    match item {
        Item::Value(value) => comments_among(value) + &comments_in(value.decor()),
        Item::Table(table) => {
            table.iter().fold(comments_in(table.decor()), |all, (name, inner)| {
                let above = table.key(name).map(|key| comments_in(key.leaf_decor()));
                all + &above.unwrap_or_default() + &comments_of(inner)
            })
        }
        Item::ArrayOfTables(_) | Item::None => String::new(),
    }
}

/// Those between the members of a list.
fn comments_among(value: &Value) -> String {
    let Some(array) = value.as_array() else { return String::new() };
    let last = comments_in(&Decor::new(array.trailing().clone(), ""));
    array.iter().map(|member| comments_in(member.decor())).chain([last]).collect()
}

fn comments_in(decor: &Decor) -> String {
    let texts = [decor.prefix(), decor.suffix()].into_iter().flatten().filter_map(|it| it.as_str());
    let lines = texts.flat_map(str::lines).map(str::trim).filter(|line| line.starts_with('#'));
    lines.flat_map(|line| [line, "\n"]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edit(path: &str, value: Option<i64>) -> Edit {
        let mut table: Vec<_> = path.split('.').map(str::to_owned).collect();
        Edit { key: table.pop().unwrap(), table, value: value.map(Value::from) }
    }

    fn data(text: &str) -> toml::Table {
        text.parse().unwrap_or_else(|error| panic!("{error}\n{text}"))
    }

    #[test]
    fn a_new_ruling_is_a_table_at_the_end_and_comments_stay_where_they_are() {
        let old = "# Mine\n[student.a]\nscore = 1 # why\n\n[late]\nmax_percent = 3\n# Last\n";
        let edits = [edit("student.a.score", Some(2)), edit("student.a.question.q.score", Some(3))];
        let new = old.replace("= 1", "= 2") + "\n[student.a.question.q]\nscore = 3\n";
        assert_eq!(apply(old, &edits).unwrap().text, new);
    }

    #[test]
    fn every_edit_can_be_taken_back_in_every_layout_and_loses_no_comment() {
        for old in [
            "",
            "# one\n[student.a.question.q] # two\n# three\nscore = 1 # four\n",
            "# one\nstudent.a.question.q.score = 1 # two\n",
            "[student]\n# one\na = { question = { q = { score = 1 } } } # two\n",
            "[student.a]\n# one\nquestion.q.score = 1\n[late]\n# two",
        ] {
            for (path, value) in [
                ("student.a.question.q.score", None),
                ("student.a.question.q.score", Some(2)),
                ("student.a.question.r.score", Some(2)),
                ("student.a.score", Some(2)),
                ("student.b.question.q.score", Some(2)),
            ] {
                let done = apply(old, &[edit(path, value)]).unwrap();
                let all = toml::Value::from(data(&done.text));
                let found = path.split('.').try_fold(&all, |outer, key| outer.get(key));
                assert_eq!(found.and_then(toml::Value::as_integer), value, "{}", done.text);
                let undone = apply(&done.text, &done.inverse).unwrap();
                assert_eq!(data(&undone.text), data(old));
                assert!(undone.inverse[0].agrees_with(&edit(path, value)));
                for text in [&done.text, &undone.text] {
                    assert_eq!(text.matches('#').count(), old.matches('#').count(), "{text}");
                }
            }
        }
    }
}
