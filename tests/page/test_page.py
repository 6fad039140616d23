"""Opens the pages that tests/explain/recordings.rs has saved in the folder $PAGES."""

import os
import unittest
from pathlib import Path

from browser import Browser


class PageTest(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, name, fragment=""):
        self.browser.open((Path(os.environ["PAGES"]) / f"{name}.html").resolve().as_uri() + fragment)

    def tearDown(self):
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown") + self.browser.seen("Log.entryAdded"), [])
        self.assertEqual(len(self.browser.seen("Network.requestWillBeSent")), 1, "the page is self-contained")

    def picture(self, name):
        if "SCREENSHOTS" in os.environ:
            self.browser.screenshot(Path(os.environ["SCREENSHOTS"]) / f"{name}.png")

    def find(self, text):
        self.browser.press("/", *text, "Enter")

    def shows(self, selector, *texts):
        self.assertEqual(self.browser.texts(selector), list(texts))

    def mentions(self, selector, text):
        self.assertIn(text, "\n".join(self.browser.texts(selector)))

    def test_the_keyboard_steps_through_a_run(self):
        self.open("tower")
        self.shows("#beliefs li", "on(A, Floor)", "on(B, Floor)", "on(C, A)")
        self.shows("#goals li", "on(A, B) && on(B, C) && on(C, Floor)")
        self.browser.press("ArrowLeft", "ArrowRight")
        self.shows("#label", "rule build(A, Floor, B)")
        self.shows(".fired", "    rule build: on(x, y) && G(on(x, z)) => { move(x, y, z) }")
        self.mentions("#cause", "on(x, y) && G(on(x, z)) holds")
        self.mentions("#findings .Fails", "clear(x) is false, given on(C, A)")
        self.browser.press("ArrowDown")
        self.shows("#plan li", "move(C, A, Floor)", "move(A, Floor, B)")
        self.browser.press("ArrowRight")
        self.shows("#beliefs .added", "on(C, Floor)")
        self.shows("#beliefs .removed", "on(C, A)")
        self.browser.press("End", "ArrowRight")
        self.shows("#label", "stop done")
        self.shows("#beliefs li", "on(A, B)", "on(B, C)", "on(C, Floor)")
        self.browser.press("ArrowUp")
        self.shows("#goals .removed", "on(A, B) && on(B, C) && on(C, Floor)")
        self.browser.press("Home")
        self.shows("#beliefs li", "on(A, Floor)", "on(B, Floor)", "on(C, A)")

    def test_a_link_a_belief_and_a_failure_lead_somewhere(self):
        self.open("tower", "#5")
        self.shows("#label", "rule build(B, Floor, C)")
        self.browser.evaluate("document.querySelector('#beliefs li:last-child').click()")
        self.shows("#label", "execute move(C, A, Floor)")
        self.browser.evaluate("document.querySelector('.Fails .located:last-child').click()")
        self.mentions(".pointed", "on(a, ")

    def test_the_users_text_stays_text(self):
        self.open("awkward")
        self.shows(
            "#docs", """Holds </script><script>document.title = "run"</script>, <!-- and "quotes" \\ 'too' & more."""
        )
        self.mentions("#source", """/// <img src=x onerror="document.title = 'run'">""")
        self.browser.press("End")
        self.shows("#label", '</script><b>"mine"</b>\n\u2028')
        self.browser.press("ArrowLeft")
        self.mentions(".fired", "n<3 { +level(n + 1); +(wet || cold); } // </SCRIPT>")
        self.shows("#beliefs .added", "level(1)", "(wet || cold)")
        self.shows("head title", "A run of awkward")
        self.shows("img, b")

    def test_a_counterexample_shows_its_events_and_its_loop(self):
        self.open("counterexample")
        self.browser.press("/", *"event", "Enter")
        self.mentions(".fired", "event ring")
        self.browser.press("End")
        self.mentions("#position", "repeat for ever")
        self.assertTrue(self.browser.texts(".row.loop"))

    def test_the_source_is_coloured(self):
        self.open("lanes")
        for selector, word in {".item": "lane", ".keyword": "within", ".value": "500"}.items():
            self.assertIn(word, self.browser.texts(f"#source {selector}"))
        self.assertNotIn("approach", self.browser.texts("#source span"))

    def test_lanes_have_rows_with_ticks_and_bars(self):
        self.open("lanes")
        self.find("advance")
        self.shows("#lanes .name", "ticks", "main", "lights", "lapses")
        self.shows("#lanes .clock", "250", "500", "750", "1,000", "1,250")
        self.mentions("#position", "at tick 250")
        self.shows("#lanes .running text", "approach", "approach")
        self.mentions("#lanes .lane .deadline text", "within 500: 250 ticks left")
        self.mentions("#lanes .lane .deadline text", "sleep 400: 150 ticks left")
        self.mentions("#lanes .lane .deadline text", "warned")
        self.shows("#blocks code", "try", "retry 2", "within 500", "sleep 400")
        self.browser.click("#lanes circle.trouble")
        self.shows("#label", "failed within")

    def test_a_failure_shows_the_block_that_catches_it(self):
        self.open("lanes")
        self.find("failed")
        self.shows("#blocks .open code", "try")
        self.shows("#blocks .catches code", "retry 2")
        self.shows("#blocks .broken code", "within 500")
        self.mentions(".fired", "within 500")
        self.picture("timeline")
        self.browser.click("#blocks .broken")
        self.mentions(".pointed", "within 500")
        self.browser.press("n")
        self.shows("#blocks .catches code", "try")
        self.shows("#blocks .dropped code", "retry 2")

    def test_a_team_has_a_sequence_chart_and_a_mind_for_each_member(self):
        self.open("team")
        self.shows("#members button", "seller", "bidder(0)", "bidder(1)")
        self.shows(".letter text", "offer", "offer", "bid(0)", "bid(1)", "win")
        self.shows(".letter.trouble text", "bid(1)")
        self.find("receive bid")
        self.shows("#whose", "seller")
        self.shows("#beliefs .added", "sold(0)")
        self.shows(".letter.present text", "bid(0)")
        self.mentions(".fired", "message bid")
        self.picture("team")
        self.browser.press("End")
        self.browser.click("#members button:nth-child(2)")
        self.shows("#beliefs li", "won")
        self.browser.click("#members button:nth-child(3)")
        self.shows("#beliefs li", "none")
        self.browser.click("#lifelines circle")
        self.shows("#label", "seller: execute send bidder(_).offer")
        self.browser.click("#members button:nth-child(3)")
        self.shows("#mail li", "offer")

    def test_a_failing_check_has_written_its_page(self):
        self.open("../dribble-agent/explain.recordings.auction.first_wins")
        self.shows("title", "A run of auction")
        self.browser.press("End")
        self.mentions("#position", "repeat for ever")
        self.browser.click("#members button:nth-child(3)")
        self.shows("#beliefs li", "won")

    def test_a_long_run_keeps_few_elements_and_can_be_searched(self):
        self.open("long")
        self.browser.press("End", "PageUp")
        self.shows("#position", "Step 99,901 of 100,001")
        self.shows(".row.current", " 99901rule go(49950)")
        self.browser.press("/", *"count(25000)", "Enter")
        self.shows("#position", "Step 50,000 of 100,001")
        self.shows("#beliefs li", "count(24999)", "count(25000)")
        self.mentions("#findings .Chosen", "rule go(25000) applies")
        self.browser.press("n")
        self.shows("#beliefs .removed", "count(25000)")
        self.assertLess(len(self.browser.texts("body *")), 1000)
