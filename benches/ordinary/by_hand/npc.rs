//! The game character in plain Rust.

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Act {
    Respawn, Drink, Flee, Hide, Stab, Block, Throw, Burst, Shoot, Snipe, Charge, Reload, Bandage, Rest, Search, Loot,
    Craft, Patrol,
}

#[derive(Default)]
pub struct Npc {
    pub health: u8,
    pub ammo: u8,
    pub stamina: u8,
    pub distance: u8,
    pub potions: u8,
    pub grenades: u8,
    pub enemy: bool,
    pub noise: bool,
    pub covered: bool,
}

impl Npc {
    #[inline]
    pub fn respawn(&mut self) {
        *self = Self { health: 100, ammo: 60, stamina: 100, potions: 3, grenades: 2, covered: false, ..*self };
    }

    #[inline]
    fn choose(&self) -> Act {
        let Self { health, ammo, stamina, distance, potions, grenades, enemy, noise, covered } = *self;
        match () {
            () if health == 0 => Act::Respawn,
            () if health < 25 && potions > 0 => Act::Drink,
            () if enemy => match () {
                () if health < 25 && stamina >= 20 => Act::Flee,
                () if !covered && health < 50 => Act::Hide,
                () if distance < 5 && stamina >= 10 => Act::Stab,
                () if distance < 5 => Act::Block,
                () if (20..30).contains(&distance) && grenades > 0 => Act::Throw,
                () if distance < 20 && ammo >= 20 => Act::Burst,
                () if distance < 60 && ammo > 0 => Act::Shoot,
                () if covered && ammo >= 2 => Act::Snipe,
                () if health > 70 && stamina > 50 => Act::Charge,
                () if ammo < 5 => Act::Reload,
                () => Act::Hide,
            },
            () if ammo < 40 => Act::Reload,
            () if health < 60 => Act::Bandage,
            () if stamina < 40 => Act::Rest,
            () if noise => Act::Search,
            () if potions < 2 => Act::Loot,
            () if grenades == 0 => Act::Craft,
            () => Act::Patrol,
        }
    }

    #[inline]
    pub fn step(&mut self, act: &mut impl FnMut(Act)) {
        let action = self.choose();
        act(action);
        match action {
            Act::Respawn => self.respawn(),
            Act::Drink => (self.health, self.potions) = (self.health + 40, self.potions - 1),
            Act::Flee => (self.stamina, self.covered) = (self.stamina - 20, false),
            Act::Hide => self.covered = true,
            Act::Stab => self.stamina -= 10,
            Act::Block => self.stamina += 2,
            Act::Throw => self.grenades -= 1,
            Act::Burst => self.ammo -= 5,
            Act::Shoot => self.ammo -= 1,
            Act::Snipe => self.ammo -= 2,
            Act::Charge => (self.stamina, self.covered) = (self.stamina - 15, false),
            Act::Reload => self.ammo += 30,
            Act::Bandage => self.health += 10,
            Act::Rest => self.stamina += 25,
            Act::Search => (self.noise, self.covered) = (false, false),
            Act::Loot => self.potions += 1,
            Act::Craft => self.grenades += 1,
            Act::Patrol => self.covered = false,
        }
    }
}
