"""Asks rust-analyzer about the names in fixture/src/lib.rs. A `^` marks the cursor."""

import re
import unittest
from pathlib import Path

from client import Server

CRATE = Path(__file__).resolve().parent / "fixture"
FILE = CRATE / "src" / "lib.rs"
RULE = "rule home: low && !plugged => { move(Dock); activate rest }"

JUMPS = {
    "pred at(one ^Spot)": "type ^Spot",
    "type Spot = ^Room": "type ^Room",
    "0..=^FULL": "const ^FULL",
    "charge(^FULL)": "const ^FULL",
    "tour(^Hall)": "= ^Hall |",
    "move(^Dock)": "| ^Dock;",
    "!^at(target)": "pred ^at",
    "+^at(target)": "pred ^at",
    "!^plugged": "pred ^plugged",
    "home: ^low": "def ^low",
    "^move(first)": "action ^move",
    "{ ^door(first)": "action ^door",
    "+^door(which)": "^door(room: Room)",
    "^tour(Hall)": "plan ^tour",
    "{ ^tour(first)": "plan ^tour",
    "activate ^rest": "achieve ^rest",
    "enabled(rule ^home)": "rule ^home:",
    "+at(^target)": "^target: Spot",
    "^level < 20": "charge(^level)",
    "door(^here)": "exists ^here",
    "^here != Dock": "at(^here)",
    "move(^first)": "tour(^first)",
    "sleep ^lit": "charge(^lit)",
    "{ +^lit }": "Room), ^lit",
    "at(^own)": "^own: Room",
    "^sensors.volts": "|^sensors|",
    "send ^seller": "agent ^seller",
    "seller.^bid(me)": "message ^bid",
    "bid(^me)": "^me: Buyer",
    "mood(^Keen)": "= ^Keen",
    "one ^Mood": "type ^Mood",
    "seller.^sold(b)": "pred ^sold",
    "mood(^Shy)": "| ^Shy",
    "sold(^b)": "forall ^b",
    "buyer(^b)": "forall ^b",
    "Belief::^At": "pred ^at",
}


class EditorTest(unittest.TestCase):
    server: Server

    @classmethod
    def setUpClass(cls):
        cls.server = Server(CRATE, FILE)
        cls.addClassCleanup(cls.server.close)

    def setUp(self):
        self.server.edit(FILE.read_text())

    def type_line(self, line):
        self.server.edit(FILE.read_text().replace(RULE, f"{line.replace('^', '')}\n        {RULE}"))

    def assert_all_jump(self):
        for use, declaration in JUMPS.items():
            with self.subTest(use):
                self.assertEqual(self.server.definitions(use), {self.server.place(declaration)})

    def test_each_use_jumps_to_its_declaration(self):
        self.assert_all_jump()

    def test_a_valid_program_has_no_errors(self):
        self.assertEqual(self.server.diagnostics(), [])

    def test_a_hover_shows_the_signature_and_the_doc_comment(self):
        for use, texts in {
            "!^at(target)": ["pred at(one Spot)", "The robot's position."],
            "home: ^low": ["def low = charge(level) && level < 20", "Time to go home."],
            "^move(first)": ["action move(target: Spot) if !at(target)", "Drives somewhere."],
            "^tour(Hall)": ["plan tour(Room)", "A round of all rooms."],
            "seller.^bid(me)": ["message bid(from: Buyer)", "An offer to buy."],
            "own: ^Room": ["Hall", "Kitchen", "Where the robot can be."],
            "one ^Level": ["type Level = 0..=FULL", "In percent."],
            "charge(^FULL)": ["= 100", "A full battery."],
            "move(^Dock)": ["Spot"],
            "+at(^target)": ["target", "Spot"],
            "^level < 20": ["Level"],
        }.items():
            for text in texts:
                with self.subTest(use):
                    self.assertIn(text, self.server.hover(use))

    def test_references_are_found(self):
        for name, uses in {
            "^charge(level)": ["^charge(level)", "^charge(lit)", "^charge(FULL)"],
            "action ^door": ["{ ^door(first)"],
            "^door(room: Room)": ["+^door(which)", "^door(here)", "view().^door"],
            "tour(^first)": ["door(^first)", "move(^first)"],
            "tour(^Hall)": ["tour(^Hall)", "Room::^Hall", "Spot::^Hall"],
            "message ^bid": ["seller.^bid"],
        }.items():
            with self.subTest(name):
                found = self.server.references(name) - {self.server.place(name), self.server.place("= ^Hall |")}
                self.assertEqual(found, set(map(self.server.place, uses)) - {self.server.place(name)})

    def test_a_rename_reaches_every_use(self):
        for marked, name in {
            "^charge(level)": "power",
            "Spot), ^charge": "power",
            "plan ^tour": "round",
            "move(^first)": "room1",
            "^target: Spot": "goal1",
            "tour(^Hall)": "Lobby",
            "one ^Spot": "Place",
            "charge(^FULL)": "MOST",
        }.items():
            with self.subTest(marked):
                old = re.findall(r"\^(\w+)", marked)[0]
                self.assertEqual(self.server.renamed(marked, name), re.sub(rf"\b{old}\b", name, self.server.text))

    def test_names_are_completed(self):
        for line, wanted in {
            "rule new1: ch^ => { move(Hall) }": "charge",
            "rule new1: lit^ => { move(Hall) }": "lit",
            "rule new1: plugged^ => { move(Hall) }": "plugged",
            "rule new1: at(somewhere) => { move(somewhere^) }": "somewhere",
            "rule new1: lit => { to^ }": "tour",
            "rule new1: lit => { move(Kit^) }": "Kitchen",
            "rule new1: at(somewhere) => { move(som^) }": "somewhere",
            "rule new1: at(somewhere) && door(som^) => { fail }": "somewhere",
            "rule new1: lit => { +lit; ^}": "tour",
            "rule new1: at(somewhere) && plu^": "plugged",
            "rule new1: at(somewhere) && door(som^)": "somewhere",
            "pred new1(Le^);": "Level",
        }.items():
            with self.subTest(line):
                self.type_line(line)
                self.assertIn(wanted, self.server.completions(line))

    def test_a_half_typed_line_leaves_the_rest_working(self):
        for line in ["rule new1: at(x) &&", "action", "pred new1(Room", "def new1 = ", "rule new1: lit => { mo"]:
            with self.subTest(line):
                # An editor closes brackets as they are typed.
                self.type_line(line + ")" * (line.count("(") - line.count(")")) + "}" * line.count("{"))
                self.assert_all_jump()
                self.assertEqual(len(self.server.diagnostics()), 1, self.server.diagnostics())

    def test_names_in_a_half_typed_line_jump(self):
        self.type_line("rule new1: at(x) && door(x) &&")
        self.assertEqual(self.server.definitions("new1: ^at"), {self.server.place("pred ^at")})
        self.assertEqual(self.server.definitions("door(^x)"), {self.server.place("at(^x)")})
