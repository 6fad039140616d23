//! The files of version 1 must load in every release. Never write them again.

use super::{Agent, busy};

pub const JSON: &str = include_str!("version_1/courier.json");
pub const POSTCARD: &[u8] = include_bytes!("version_1/courier.postcard");

#[test]
fn the_json_file_loads() {
    assert_eq!(serde_json::from_str::<Agent>(JSON).unwrap(), busy());
}

#[test]
fn the_postcard_file_loads() {
    assert_eq!(postcard::from_bytes::<Agent>(POSTCARD).unwrap(), busy());
}
