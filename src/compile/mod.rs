//! The passes from text to a program, in order.

pub mod reading;
