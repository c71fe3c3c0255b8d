//! The `constant` and `smooth` methods, on the equations of Hsieh et al. (2002).

pub(crate) mod closed_form;
pub(crate) mod compartments;
pub(crate) mod constant;
pub(crate) mod epidemic;
pub(crate) mod optimum;
pub(crate) mod smooth;
pub(crate) mod smoothing;
