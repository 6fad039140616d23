//! One member in a process of its own. A message travels as its text, on its receiver's topic.
//!
//! A broker drops what nobody has subscribed to, so the depot is to be started once the carriers are ready.

use crate::haulage::{Member, Message};
use crate::node::Node;
use rumqttc::{Client, Event, MqttOptions, Outgoing, Packet, QoS};
use std::error::Error;

/// More than a member ever publishes between two messages that it takes.
const OUTBOX: usize = 64;

/// Where the mail of a member goes.
pub fn topic(member: Member) -> String {
    format!("haulage/{member}")
}

/// Runs the member until it has finished. It prints `ready`, then its deeds, and what it refuses.
///
/// # Errors
/// If the broker cannot be reached. A connection that breaks is not made again, since mail may have been lost.
pub fn run(member: Member, host: &str, port: u16) -> Result<(), Box<dyn Error>> {
    let (client, mut connection) = Client::new(MqttOptions::new(topic(member), host, port), OUTBOX);
    client.subscribe(topic(member), QoS::ExactlyOnce)?;
    let (mut node, mut unconfirmed) = (Node::new(member), 0_usize);
    for event in connection.iter() {
        match event.map_err(|cause| format!("no connection to the broker at {host}:{port}: {cause}"))? {
            Event::Incoming(Packet::SubAck(_)) => println!("ready"),
            Event::Incoming(Packet::Publish(packet)) => {
                take(&mut node, &packet.payload).unwrap_or_else(|cause| println!("refused: {cause}"));
            }
            Event::Incoming(Packet::PubComp(_)) => unconfirmed -= 1,
            Event::Outgoing(Outgoing::Disconnect) => break,
            _ => continue,
        }
        let output = node.run();
        output.deeds.iter().for_each(|deed| println!("{deed}"));
        for message in output.mail {
            for receiver in message.receivers() {
                client.publish(topic(receiver), QoS::ExactlyOnce, false, message.to_string())?;
                unconfirmed += 1;
            }
        }
        if node.has_finished() && unconfirmed == 0 {
            client.disconnect()?;
        }
    }
    Ok(())
}

fn take(node: &mut Node, payload: &[u8]) -> Result<(), Box<dyn Error>> {
    Ok(node.receive(str::from_utf8(payload)?.parse::<Message>()?)?)
}
