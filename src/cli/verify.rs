//! `sl2red verify`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use serde::Serialize;

use super::batch::{Batch, Source};
use super::destination::{Contents, Destination, require_output_unread};
use super::folder::Folder;
use super::options::Options;
use super::output::{Output, complain, place};
use crate::certificate::Certificate;
use crate::coq;
use crate::error::{Error, Result, with_flags};
use crate::format::{Format, on_one_line};
use crate::input::{Item, Items, Layout};
use crate::limits::Limits;
use crate::status::Status;
use crate::verify::{Rejection, Verified};

/// Check certificates, with no help from the engine
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    sl2red reduce '[-2,2,3,127]' --certificate cubic.jsonl && sl2red verify cubic.jsonl --explain")]
pub(super) struct Arguments {
    /// The certificates, one a line; `-` is standard input
    #[arg(required_unless_present = "input")]
    file: Option<PathBuf>,
    /// The same as FILE
    #[arg(long, value_name = "FILE", conflicts_with = "file", hide = true)]
    input: Option<PathBuf>,
    /// Give each step of the argument in words
    #[arg(long, help_heading = "Output")]
    explain: bool,
    /// Print only the certificates that fail, and the tally
    #[arg(long, short, conflicts_with = "explain", help_heading = "Output")]
    quiet: bool,
    /// Write the valid certificates as theorems for coqc to check; `-` is standard output
    #[arg(long, value_name = "OUT.v", help_heading = "Output")]
    coq: Option<PathBuf>,
    /// Add them to a folder with a Makefile instead, where the checkers are compiled once
    #[arg(long, value_name = "DIR", conflicts_with = "coq", help_heading = "Output")]
    coq_folder: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

/// The theorems for a folder, by their lines, and the number of valid certificates that have none.
#[derive(Default)]
struct Exports {
    kept: BTreeMap<usize, String>,
    declined: u64,
}

/// What is printed of one certificate.
#[derive(Serialize)]
struct Finding<'a> {
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'a str>,
    valid: bool,
    /// Tells a certificate that a limit stopped from one that is invalid.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    not_checked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    statement: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    unproved: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    steps: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

impl Arguments {
    pub fn run(&self) -> Result<Status> {
        let path = self.file.as_ref().or(self.input.as_ref()).expect("clap requires one of them");
        let limits = self.options.limits();
        require_output_unread(&[path])?;
        let theorems =
            self.coq.as_ref().map(|out| Destination::new(out, Contents::Theorems, &[path]));
        let folder = self.coq_folder.as_ref().map(|out| Folder::new(out, path)).transpose()?;
        let exports = Mutex::<Exports>::default();
        let batch = Batch {
            files: [theorems.transpose()?, None],
            source: Source::Files(
                Box::new(Items::open(path, Layout::Certificates, &limits)?),
                Vec::new(),
            ),
            format: self.options.format(),
            threads: self.options.threads(),
        };
        let tally = batch.run(|task, text, output| {
            self.check(&task.item, text, &limits, (output, &exports));
            Ok(())
        })?;
        if tally.total() == 0 {
            return Err(Error::input(format!("{} holds no certificates", path.display())));
        }
        let Exports { kept, declined } =
            exports.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(folder) = folder.filter(|_| !kept.is_empty()) {
            folder.write(&String::from_iter(kept.into_values()))?;
        }
        if tally.total() > 1 || self.quiet {
            let mut summary = format!(
                "{} valid, {} invalid",
                tally.count(Status::Done),
                tally.count(Status::Refuted)
            );
            let [unreadable, incomplete] =
                [Status::BadInput, Status::Undecided].map(|x| tally.count(x));
            let others = [
                (unreadable, "unreadable"),
                (incomplete, "incomplete"),
                (declined, "not exported"),
            ];
            for (count, name) in others.into_iter().filter(|(count, _)| *count > 0) {
                let _ = write!(summary, ", {count} {name}");
            }
            complain(&format!("{summary}\n"));
        }
        // A job that tolerates an unfinished proof must not pass a forged one.
        let status = tally.first_of([Status::Refuted, Status::BadInput, Status::Undecided]);
        Ok(if status == Status::Done && declined > 0 { Status::Undecided } else { status })
    }

    fn check(
        &self,
        item: &Item,
        text: &str,
        limits: &Limits,
        (output, exports): (&mut Output, &Mutex<Exports>),
    ) {
        let certificate =
            text.parse::<Certificate>().map_err(|error| Rejection::Invalid(error.to_string()));
        let examine = if self.explain { crate::verify::explain } else { crate::verify };
        let outcome = certificate
            .as_ref()
            .map_err(Clone::clone)
            .and_then(|certificate| examine(certificate, limits));
        let status = match &outcome {
            Ok(verified) if verified.unproved().is_empty() => Status::Done,
            Ok(_) | Err(Rejection::Limit(_)) => Status::Undecided,
            Err(Rejection::Invalid(_)) => Status::Refuted,
        };
        let certificate = certificate.as_ref().ok();
        let label = certificate.and_then(|c| c.label.clone());
        let item = Item::new(item.line, item.indent, Ok(String::new())).labelled(label);
        if !self.quiet || status != Status::Done {
            self.print(&item, certificate, &outcome, &mut output.results);
        }
        if let (Some(_), Some(certificate), Ok(_)) =
            (self.coq.as_ref().or(self.coq_folder.as_ref()), certificate, &outcome)
        {
            let exports = || exports.lock().unwrap_or_else(PoisonError::into_inner);
            match coq::theorem(certificate, item.line, limits) {
                Ok(theorem) if self.coq.is_some() => output.records.push_str(&theorem),
                Ok(theorem) => drop(exports().kept.insert(item.line, theorem)),
                Err(error) => {
                    let _ = writeln!(
                        output.messages,
                        "{}not exported: {}",
                        place(item.line, item.label.as_deref()),
                        with_flags(error.message())
                    );
                    exports().declined += 1;
                }
            }
        }
        output.ended(status);
    }

    fn print(
        &self,
        item: &Item,
        certificate: Option<&Certificate>,
        outcome: &std::result::Result<Verified, Rejection>,
        out: &mut String,
    ) {
        let verified = outcome.as_ref().ok();
        let finding = Finding {
            line: item.line,
            label: item.label.as_deref(),
            kind: certificate.map(Certificate::kind),
            valid: verified.is_some(),
            not_checked: matches!(outcome, Err(Rejection::Limit(_))),
            statement: verified.map(Verified::statement),
            unproved: verified.map_or(&[], Verified::unproved),
            steps: verified.map_or(&[], Verified::steps),
            error: outcome.as_ref().err().map(|x| with_flags(&x.to_string())),
        };
        let format = self.options.format();
        if format == Format::Json || format.separator().is_some() {
            out.push_str(&serde_json::to_string(&finding).expect("a finding is plain data"));
            return out.push('\n');
        }
        // Other systems get the finding as comments.
        let mut line = |text: String| {
            out.extend(format.comment().map(|comment| format!("{comment} ")));
            out.extend([&on_one_line(&text), "\n"]);
        };
        line(match outcome {
            Ok(verified) => {
                format!("{}valid: {}", place(finding.line, finding.label), verified.statement())
            }
            Err(Rejection::Limit(reason)) => {
                format!("{}not checked: {}", place(finding.line, finding.label), with_flags(reason))
            }
            Err(Rejection::Invalid(reason)) => {
                format!("{}INVALID: {reason}", place(finding.line, finding.label))
            }
        });
        finding
            .steps
            .iter()
            .zip(1..)
            .for_each(|(step, number)| line(format!("  {number}. {step}")));
        finding.unproved.iter().for_each(|what| line(format!("  NOT PROVED: {what}")));
    }
}
