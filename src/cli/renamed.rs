//! A result, with the names that its variables had in the input. They are no part of its claim.

use crate::certificate::Certificate;
use crate::report::{Record, Report, Value};
use crate::status::Status;
use crate::syntax::renaming::Renaming;

/// The field for the item, and for the one that it is compared with; and how the row of each ends.
const FIELDS: [(&str, &str); 2] = [("renamed", ""), ("renamed_other", ", in the other item")];

pub(super) struct Renamed {
    result: Box<dyn Report>,
    renamings: Vec<((&'static str, &'static str), Renaming)>,
}

impl Renamed {
    /// The result as it is, unless the item or the other one had variables to rename.
    pub fn wrap(result: Box<dyn Report>, renamings: [Renaming; 2]) -> Box<dyn Report> {
        if renamings.iter().all(Vec::is_empty) {
            return result;
        }
        let renamings = FIELDS.into_iter().zip(renamings).filter(|x| !x.1.is_empty()).collect();
        Box::new(Renamed { result, renamings })
    }
}

impl Report for Renamed {
    fn record(&self) -> Record<'_> {
        let mut record = self.result.record();
        for ((field, _), renaming) in &self.renamings {
            let names = renaming.iter().map(|(name, given)| (*name, Value::from(&**given)));
            record.fields.push((field, Record { fields: names.collect() }.into()));
        }
        record
    }

    /// The first row shows what was read, so these come second.
    fn text(&self) -> Record<'_> {
        let mut rows = self.result.text();
        for ((_, place), renaming) in self.renamings.iter().rev() {
            let changes = renaming.iter().map(|(name, given)| format!("{given} to {name}"));
            let row = Vec::from_iter(changes).join(" and ") + place;
            rows.fields.insert(rows.fields.len().min(1), ("renamed", row.into()));
        }
        rows
    }

    fn certify(&self) -> Option<Certificate> {
        self.result.certify()
    }

    fn curve(&self) -> Option<Value<'_>> {
        self.result.curve()
    }

    fn status(&self) -> Status {
        self.result.status()
    }

    fn is_proved(&self) -> bool {
        self.result.is_proved()
    }
}
