//! Each way of running the team hauls each parcel with the nearest carrier.

use contract_net::haulage::{Carrier, Member};
use contract_net::mqtt::topic;
use rumqttc::{Client, Event, MqttOptions, Packet, QoS};
use std::io::{BufRead, BufReader};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const HAULS: [&str; 3] = ["carrier(Ada).haul(0)", "carrier(Ben).haul(1)", "carrier(Cas).haul(2)"];
const PATIENCE: Duration = Duration::from_secs(60);

/// It ends with the test.
struct Process {
    child: Child,
    lines: Receiver<String>,
}

impl Process {
    fn start(program: &str, arguments: &[&str]) -> Self {
        let started = Command::new(program).args(arguments).stdout(Stdio::piped()).spawn();
        let (mut child, (sender, lines)) = (started.unwrap_or_else(|cause| panic!("{program}: {cause}")), channel());
        let output = BufReader::new(child.stdout.take().unwrap());
        std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self { child, lines }
    }

    fn of_example(arguments: &[&str]) -> Self {
        Self::start(env!("CARGO_BIN_EXE_contract-net"), arguments)
    }

    fn line(&self) -> String {
        self.lines.recv_timeout(PATIENCE).unwrap()
    }

    fn last_lines(&mut self) -> Vec<String> {
        let lines = std::iter::from_fn(|| match self.lines.recv_timeout(PATIENCE) {
            Err(std::sync::mpsc::RecvTimeoutError::Timeout) => panic!("it does not end"),
            other => other.ok(),
        });
        let lines = lines.collect();
        assert!(self.child.wait().unwrap().success());
        lines
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn in_one_thread_and_as_tasks() {
    for way in ["thread", "tasks"] {
        assert_eq!(Process::of_example(&[way]).last_lines(), HAULS);
    }
}

fn publish(port: u16, to: Member, payload: &[u8]) {
    let (client, mut connection) = Client::new(MqttOptions::new("test", "127.0.0.1", port), 1);
    client.publish(topic(to), QoS::AtLeastOnce, false, payload).unwrap();
    connection.iter().map(Result::unwrap).find(|it| matches!(it, Event::Incoming(Packet::PubAck(_))));
}

#[test]
#[ignore = "needs mosquitto"]
fn as_processes_over_a_broker() {
    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    // Without a configuration it listens on loopback alone.
    let _broker = Process::start("mosquitto", &["-p", &port.to_string()]);
    let is_up =
        |_| TcpStream::connect(("127.0.0.1", port)).inspect_err(|_| std::thread::sleep(PATIENCE / 1000)).is_ok();
    assert!((0..1000).any(is_up), "the broker does not listen");
    let join = |member: Member| {
        let process = Process::of_example(&["mqtt", &member.to_string(), "127.0.0.1", &port.to_string()]);
        assert_eq!(process.line(), "ready");
        process
    };
    let mut carriers: Vec<_> = Carrier::all().map(Member::Carrier).map(join).collect();

    let strays: [(&[u8], &str); 4] = [
        (b"\xff", "utf-8"),
        (b"carrier(Ada).call(7)", "7"),
        (b"carrier(Ben).dismiss", "another"),
        (b"carrier(Ada).award(1)", ""),
    ];
    for (payload, cause) in strays {
        publish(port, Member::Carrier(Carrier::Ada), payload);
        let line = carriers[0].line();
        assert!(line.starts_with("refused: ") && line.contains(cause), "{line}");
    }

    assert!(join(Member::Depot).last_lines().is_empty());
    assert_eq!(Vec::from_iter(carriers.iter_mut().flat_map(Process::last_lines)), HAULS);
}
