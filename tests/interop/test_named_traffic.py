"""A map names the values in traffic that is overheard or decoded."""
from harness import Case, Pty, frame

MAP = "name,address,type,order,unit\nSupply air,0,f32,CDAB,°C\nFan,2,u16,,\n"
TRAFFIC = frame("07 03 0000 0003") + frame("07 03 06 0000 41AC 0001") + frame("08 03 0000 0002") + frame("08 03 04 0000 41AC")


class NamedTraffic(Case):
    def setUp(self):
        self.map = self.folder() / "ahu.csv"
        self.map.write_text(MAP)

    def test_decode_names_the_values_of_the_given_slave_alone(self):
        frames = self.lines("decode", TRAFFIC.hex(" "), "--map", f"7={self.map}")
        self.assertEqual([line.get("points") for line in frames], [None, {"Supply air": 21.5, "Fan": 1}, None, None])
        self.assertIn("Supply air 21.5 °C", self.cli("decode", TRAFFIC.hex(" "), "--map", f"7={self.map}").stdout)

    def test_one_map_for_several_slaves_gets_a_warning(self):
        self.assertIn("--map", self.cli("decode", TRAFFIC.hex(" "), "--map", self.map).stderr)

    def test_two_maps_for_one_slave_are_refused(self):
        self.assertIn("7", self.cli("decode", TRAFFIC.hex(" "), "--map", f"7={self.map}", "--map", f"7={self.map}", status=2).stderr)

    def test_sniff_names_what_it_overhears(self):
        line = self.own(Pty())
        sniffer = self.start("sniff", line.path, "--json", "--map", f"7={self.map}")
        sniffer.await_message("Listening")
        line.write(TRAFFIC)
        sniffer.next_json()
        self.assertEqual(sniffer.next_json()["points"], {"Supply air": 21.5, "Fan": 1})
