//! States each setting once: a member of a struct, whose doc comment is its help, `=` its [`Field`].

use super::Field;

/// Defines a struct of settings, and its `declared()` fields in the same order.
macro_rules! settings {
    (
        $(#[$outer:meta])*
        pub struct $settings:ident $(under $section:literal)? {
            $(
                $(#[doc = $help:literal])+
                $(#[serde $serde:tt])?
                $visible:vis $name:ident: $value:ty = $field:expr,
            )+
        }
    ) => {
        #[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        $(#[$outer])*
        #[serde(default)]
        #[non_exhaustive]
        pub struct $settings {
            $($(#[doc = $help])+ $(#[serde $serde])? $visible $name: $value,)+
        }

        impl $settings {
            fn declared() -> Vec<Field> {
                use $crate::settings::Member;
                let section = concat!($($section)?);
                [$($field.declared(stringify!($name), concat!($($help),+), section)),+].concat()
            }
        }
    };
}
pub(crate) use settings;

/// What a member stands for: one field, or all those of the settings that it holds.
pub(crate) trait Member {
    fn declared(self, name: &'static str, doc: &'static str, section: &'static str) -> Vec<Field>;
}

impl Member for Field {
    /// A field that has a name or a help already keeps it.
    fn declared(self, name: &'static str, doc: &'static str, section: &'static str) -> Vec<Field> {
        let help = doc.trim().trim_end_matches('.');
        let or = |own: &'static str, stated| if own.is_empty() { stated } else { own };
        vec![Self { name: or(self.name, name), help: or(self.help, help), section, ..self }]
    }
}

impl Member for Vec<Field> {
    fn declared(self, _: &'static str, _: &'static str, _: &'static str) -> Vec<Field> {
        self
    }
}
