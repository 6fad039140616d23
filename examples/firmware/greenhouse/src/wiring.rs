//! The GPIO number of each wire. All are active high.

/// A switch that the controller reads.
#[derive(Clone, Copy)]
pub enum Input {
    Cold = 1,
    Hot = 2,
    Dry = 3,
    TankLow = 4,
    Storm = 5,
    VentOpen = 6,
    VentShut = 10,
}

impl Input {
    pub const ALL: [Self; 7] =
        [Self::Cold, Self::Hot, Self::Dry, Self::TankLow, Self::Storm, Self::VentOpen, Self::VentShut];
}

/// A relay that the controller drives.
#[derive(Clone, Copy)]
pub enum Output {
    Heater = 16,
    Pump = 18,
    Unlatch = 20,
    Opener = 21,
    Closer = 22,
    Lamp = 23,
}
