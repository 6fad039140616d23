//! `compare` prints the replay as the desktop runs it. `compare FIRMWARE` decodes that firmware's log from its input.

use defmt_decoder::{DecodeError, Table};
use std::io::Read;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Some(firmware) = std::env::args().nth(1) else {
        measure::replay::all();
        return Ok(());
    };
    let table = Table::parse(&std::fs::read(firmware)?)?.ok_or("the firmware has no defmt table")?;
    let (mut decoder, mut log) = (table.new_stream_decoder(), Vec::new());
    std::io::stdin().read_to_end(&mut log)?;
    decoder.received(&log);
    loop {
        match decoder.decode() {
            Ok(frame) => println!("{}", frame.display_message()),
            Err(DecodeError::UnexpectedEof) => return Ok(()),
            Err(malformed) => return Err(malformed.into()),
        }
    }
}
