//! Each member is a `tokio` task, and its mailbox a bounded channel.

use crate::haulage::{Action, Member, Message};
use crate::node::Node;
use std::collections::HashMap;
use tokio::sync::mpsc::{Receiver, Sender, channel};

/// As in `haulage.agent`.
const MAILBOX: usize = 3;

/// Runs the team to its end.
///
/// # Errors
/// If a task has panicked.
pub async fn run() -> Result<Vec<Action>, tokio::task::JoinError> {
    let (senders, mailboxes): (Vec<_>, Vec<_>) = Member::all().map(|_| channel(MAILBOX)).unzip();
    let addresses: HashMap<_, _> = Member::all().zip(senders).collect();
    let start = |(member, mailbox)| tokio::spawn(live(member, mailbox, addresses.clone()));
    let (tasks, mut deeds) = (Vec::from_iter(Member::all().zip(mailboxes).map(start)), Vec::new());
    for task in tasks {
        deeds.extend(task.await?);
    }
    Ok(deeds)
}

async fn live(
    member: Member,
    mut mailbox: Receiver<Message>,
    addresses: HashMap<Member, Sender<Message>>,
) -> Vec<Action> {
    let (mut node, mut deeds) = (Node::new(member), Vec::new());
    let take = |node: &mut Node, message| {
        node.receive(message).unwrap_or_else(|cause| eprintln!("{member}: refused `{message}`: {cause}"));
    };
    loop {
        let output = node.run();
        deeds.extend(output.deeds);
        if output.mail.is_empty() {
            if node.has_finished() {
                return deeds;
            }
            mailbox.recv().await.into_iter().for_each(|message| take(&mut node, message));
        }
        for (message, receiver) in output.mail.into_iter().flat_map(|it| it.receivers().map(move |to| (it, to))) {
            // The check lets a member take its mail while it waits for room. Else two could wait for each other.
            let mut sent = std::pin::pin!(addresses[&receiver].send(message));
            loop {
                tokio::select! {
                    _ = &mut sent => break,
                    Some(message) = mailbox.recv() => take(&mut node, message),
                }
            }
        }
    }
}
