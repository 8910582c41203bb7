//! The published JSON Schemas, and TOML as a validator sees it.

use std::fs;
use std::path::{Path, PathBuf};

use jsonschema::Validator;
use serde_json::Value;

pub struct Schema {
    pub json: Value,
    validator: Validator,
}

impl Schema {
    /// In a result too, no field is accepted that the schema does not declare.
    pub fn load(name: &str) -> Self {
        let text = fs::read_to_string(project().join(format!("schemas/{name}.schema.json")));
        let mut json = serde_json::from_str(&text.unwrap()).unwrap();
        if name == "result" {
            close(&mut json);
        }
        Self { validator: jsonschema::draft7::new(&json).unwrap(), json }
    }

    pub fn accepts(&self, document: &Value) -> bool {
        self.validator.is_valid(document)
    }

    #[track_caller]
    pub fn check(&self, document: &Value) {
        if let Err(error) = self.validator.validate(document) {
            panic!("at {}: {error}\n{document}", error.instance_path());
        }
    }

    /// The keys of the object, or the texts of the list, at a JSON pointer. They are sorted.
    #[track_caller]
    pub fn names(&self, pointer: &str) -> Vec<&str> {
        match self.json.pointer(pointer) {
            Some(Value::Object(all)) => sorted(all.keys().map(String::as_str)),
            Some(Value::Array(all)) => sorted(all.iter().filter_map(Value::as_str)),
            _ => panic!("the schema lists nothing at {pointer}"),
        }
    }
}

/// Results may gain fields, so their schema leaves them open.
fn close(schema: &mut Value) {
    let Value::Object(all) = schema else { return };
    all.values_mut().for_each(close);
    if all.contains_key("properties") {
        all.insert("additionalProperties".into(), false.into());
    }
}

pub fn sorted<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    std::collections::BTreeSet::from_iter(names).into_iter().collect()
}

pub fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
