//! The options that every command has.

use std::num::NonZeroUsize;

use clap::Args;

use crate::format::Format;
use crate::limits::Limits;

#[derive(Args)]
pub(super) struct Options {
    /// How to print results
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format", help_heading = "Output")]
    json: bool,
    /// The number of threads for a batch [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    limits: LimitOptions,
}

impl Options {
    pub fn format(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    pub fn threads(&self) -> usize {
        self.threads.map_or_else(
            || std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            usize::from,
        )
    }

    pub fn limits(&self) -> Limits {
        self.limits.chosen()
    }
}

/// One `--max-…` option for each field of [`Limits`].
macro_rules! limit_options {
    ($($option:ident => $field:ident: $type:ty, $help:literal;)*) => {
        #[derive(Args)]
        struct LimitOptions {$(
            #[arg(long, value_name = "N", help = $help, help_heading = "Limits", hide_short_help = true)]
            #[arg(default_value_t = Limits::default().$field)]
            $option: $type,
        )*}

        impl LimitOptions {
            fn chosen(&self) -> Limits {
                Limits { $($field: self.$option),* }
            }
        }
    };
}

limit_options! {
    max_degree => degree: usize, "The degree of a form or polynomial";
    max_digits => digits: usize, "The decimal digits of a number";
    max_nesting => nesting: usize, "The depth of brackets";
    max_exponent => exponent: usize, "An exponent in an expression";
    max_line_length => line_length: usize, "The bytes of one item; a certificate may have 16 times as many";
    max_effort => effort: u64, "The boxes, cells or lattice vectors of one search";
    max_precision => precision: u32, "The bits of interval arithmetic";
    max_factor_effort => factor_effort: u64, "The steps spent on factoring one integer";
    max_field_degree => field_degree: usize, "The degree of a number field";
    max_field_discriminant => field_discriminant: u64, "The absolute discriminant of a number field";
    max_verifier_work => verifier_work: u64, "The verifier's word operations for each byte of a certificate";
}
