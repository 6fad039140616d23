//! What stands before the dot of a message: `seller`, `bidder(1)`, `send bidder(_)`.

#[derive(Clone, Copy)]
pub(super) struct Address<'a> {
    words: &'a str,
    /// What is between its brackets.
    index: Option<&'a str>,
}

impl<'a> Address<'a> {
    pub fn of(text: &'a str) -> Self {
        match text.trim_end().strip_suffix(')').and_then(|text| text.split_once('(')) {
            Some((words, index)) => Self { words, index: Some(index.trim()) },
            None => Self { words: text, index: None },
        }
    }

    /// The value that picks one receiver.
    pub fn receiver(self) -> Option<&'a str> {
        self.index.filter(|&index| index != "_")
    }

    /// Whether a signature's name is this, a dot and `message`.
    pub fn leads(self, message: &str, name: &str) -> bool {
        name.split_once('.').map(|(address, own)| (Address::of(address), own)).is_some_and(|(address, own)| {
            own == message
                && address.words.split_whitespace().eq(self.words.split_whitespace())
                && (address.index.is_some(), address.receiver().is_some())
                    == (self.index.is_some(), self.receiver().is_some())
        })
    }
}
