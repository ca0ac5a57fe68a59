"""USB adapters for QEMU's usb-redir, with true byte times. They are modelled from the drivers' side, not measured on chips."""
import os
import struct

from wire import Line, Loop, answer, char_time, now, received


class Adapter(Loop):
    """An "ftdi" FT232R, a "ch340", or a two-channel "ft2232" whose second channel is the wired one, with a slave behind it."""

    def __init__(self, fd):
        super().__init__(fd)
        self.buffer, self.greeted, self.chip = b"", False, None
        os.write(fd, struct.pack("<III64sI", 0, 68, 0, b"rig", 0b1110010))
        self.wire()

    def wire(self, device=Line(19200), slave=1, reply_line=None, echo=False, damage=None):
        self.device, self.slave, self.reply_line, self.echo, self.damage = device, slave, reply_line or device, echo, damage
        self.log, self.requests = [], []

    def send(self, kind, ident, body=b""):
        os.write(self.fd, struct.pack("<IIQ", kind, len(body), ident) + body)

    def plug(self, chip):
        self.chip, ftdi, dual = chip, chip != "ch340", chip == "ft2232"
        self.ftdi, self.endpoint = ftdi, {"ftdi": 0x81, "ft2232": 0x83, "ch340": 0x82}[chip]
        self.line, self.latency, self.rts, self.dtr = Line(9600, 8, "N"), 16, False, False
        self.reads, self.rx, self.tx, self.burst, self.flush_due, self.sending = [], [], [], [], False, False
        vendor, product, version, size = (0x403, 0x6010, 0x500, 64) if dual else (0x403, 0x6001, 0x600, 64) if ftdi else (0x1A86, 0x7523, 0x264, 32)
        interfaces = [[(0x81, 2, size, 0), (2, 2, size, 0)]] if ftdi else [[(0x82, 2, size, 0), (2, 2, size, 0), (0x81, 3, 8, 1)]]
        interfaces += [[(0x83, 2, size, 0), (4, 2, size, 0)]] * dual
        body = b"".join(bytes([9, 4, n, 0, len(points), 255, 255, 255, 0]) + b"".join(struct.pack("<BBBBHB", 7, 5, *p) for p in points)
                        for n, points in enumerate(interfaces))
        self.descriptors = {
            0x100: struct.pack("<BBHBBBBHHHBBBB", 18, 1, 0x110, 0, 0, 0, 8, vendor, product, version, ftdi, 2, 3 * ftdi, 1),
            0x200: struct.pack("<BBHBBBBB", 9, 2, 9 + len(body), len(interfaces), 1, 0, 0x80, 45) + body, 0x300: b"\4\3\x09\4"}
        for n, text in enumerate(("FTDI", "FT232R USB UART", "MODEL1") if ftdi else ("", "USB Serial"), 1):
            self.descriptors[0x300 + n] = bytes([2 + 2 * len(text), 3]) + text.encode("utf-16le")
        kinds, intervals, owners, sizes = [255] * 32, [0] * 32, [0] * 32, [0] * 32
        for owner, points in [(0, [(0, 0, 8, 0), (0x80, 0, 8, 0)]), *enumerate(interfaces)]:
            for address, kind, size, interval in points:
                i = address >> 3 & 16 | address & 15
                kinds[i], intervals[i], owners[i], sizes[i] = kind, interval, owner, size
        self.send(4, 0, struct.pack("<I32s32s32s32s", len(interfaces), b"\0\1", *[b"\xff\xff"] * 3))
        self.send(5, 0, bytes(kinds + intervals + owners) + struct.pack("<32H", *sizes))
        self.send(1, 0, struct.pack("<BBBBHHH", 1, 0, 0, 0, vendor, product, version))

    def unplug(self):
        self.reads = []
        self.send(2, 0)

    def take(self, data):
        self.buffer += data
        while len(self.buffer) >= (head := 16 if self.greeted else 12):
            kind, size, ident = struct.unpack_from("<IIQ" if self.greeted else "<III", self.buffer)
            if len(self.buffer) < head + size:
                return
            body, self.buffer, self.greeted = self.buffer[head:head + size], self.buffer[head + size:], True
            if kind in (6, 7):  # configuration
                self.send(8, ident, b"\0\1")
            elif kind in (15, 16):  # interrupt endpoint
                self.send(17, ident, b"\0" + body)
            elif kind == 21 and ident in self.reads:  # cancel
                self.reads.remove(ident)
                self.rx = []
                self.bulk(ident, b"", 1)
            elif kind == 100:
                point, request, sort, _, value, index, length = struct.unpack_from("<BBBBHHH", body)
                reply = self.descriptors.get(value) if (sort, request) == (0x80, 6) else self.control(request, value, index)
                data = (reply or b"")[:length] if sort & 128 else b""
                self.send(100, ident, struct.pack("<BBBBHHH", point, request, sort, 4 * (reply is None), value, index, len(data)) + data)
            elif kind == 101 and body[0] == self.endpoint:
                self.reads.append(ident)
                self.arm()
            elif kind == 101 and self.chip == "ft2232" and body[0] in (0x81, 2):  # the channel with nothing behind it
                if body[0] == 2:
                    self.send(101, ident, body[:10])
            elif kind == 101:
                self.send(101, ident, body[:10])
                self.tx += body[10:]
                if not self.sending:
                    self.shift(now())

    def control(self, request, value, index):
        before = self.line, self.dtr, self.rts
        if self.ftdi:
            index >>= 8 * (self.chip == "ft2232")  # Its low byte is the channel.
            if request == 1:
                self.dtr = bool(value & 1) if value & 0x100 else self.dtr
                self.rts = bool(value & 2) if value & 0x200 else self.rts
            elif request == 3:
                eighths = (value & 0x3FFF) * 8 + (0, 4, 2, 1, 3, 5, 6, 7)[value >> 14 | (index & 1) << 2]
                self.line = self.line._replace(baud=round(24e6 / {0: 8, 8: 12}.get(eighths, eighths)))
            elif request == 4:
                self.line = Line(self.line.baud, value & 15, "NOEMS"[value >> 8 & 7], 1 + (value >> 12 & 1))
            elif request == 9:
                self.latency = value
            reply = {5: bytes([1, 0 if self.sending else 0x60]), 10: bytes([self.latency])}.get(request, b"\0\0")
        else:
            if request == 0xA4:
                self.dtr, self.rts = not value & 0x20, not value & 0x40
            elif (request, value) == (0x9A, 0x1312):
                divider = (256 - (index >> 8)) << 12 - 3 * (index & 3) - (index >> 2 & 1)
                self.line = self.line._replace(baud=round(48e6 / divider))
            elif (request, value) == (0x9A, 0x2518):
                self.line = Line(self.line.baud, 5 + (index & 3), "OE"[index >> 4 & 1] if index & 8 else "N", 1 + (index >> 2 & 1))
            reply = b"\x31\0" if request == 0x5F else b"\xff\xee"
        if before != (self.line, self.dtr, self.rts):
            self.log.append((now(), "set", self.line, self.dtr, self.rts, self.sending))
        return reply

    def shift(self, when):
        """Puts one byte on the wire, with the settings of this moment."""
        if not self.sending:
            self.log.append((when, "tx-start", self.line, self.dtr, self.rts, True))
        self.sending, self.idle_since = bool(self.tx), when
        if not self.tx:
            self.log.append((when, "tx-end", self.line, self.dtr, self.rts, False))
            return self.at(when + max(3.5 * char_time(self.device), .00175), lambda: self.idle_since == when and self.frame())
        byte, end = self.tx.pop(0), when + char_time(self.line)
        self.burst.append((byte, self.line))
        if self.echo:
            self.at(end, lambda: self.hear(byte, False, False))
        self.at(end, lambda: self.shift(end))

    def frame(self):
        burst, self.burst = self.burst, []
        heard = list(received([byte for byte, _ in burst], burst[0][1], self.device))
        good = len({line for _, line in burst}) == 1 and not any(pe or fe for *_, pe, fe in heard)
        self.requests.append(bytes(h[1] for h in heard) if good else None)
        start = now()
        for n, (delay, *char) in enumerate(received(answer(self.requests[-1] or b"", self.slave), self.reply_line, self.line)):
            self.at(start + delay, lambda c=self.damage(n, *char) if self.damage else char: self.hear(*c))

    def play(self, data):
        """Another node sends this."""
        start = now()
        for delay, *char in received(data, self.device, self.line):
            self.at(start + delay, lambda c=char: self.hear(*c))

    def hear(self, *char):
        self.rx.append(char)
        self.arm()

    def arm(self):
        if self.rx and not self.ftdi:
            # A CH340 hands over a full packet, or what it has once the line is idle.
            count = len(self.rx)
            self.at(now() + (count < 32) * 2 * char_time(self.line), lambda: (len(self.rx) == count or len(self.rx) >= 32) and self.flush())
        elif self.rx and not self.flush_due:
            period = self.latency / 1000
            self.flush_due = True
            self.at((now() // period + 1) * period, self.flush)

    def flush(self):
        self.flush_due = False
        if self.reads and self.rx:
            size = 62 if self.ftdi else 32
            # The FTDI's error flags cover a packet, and the driver charges them to all of it: end it at the bad byte.
            size = next((n or 1 for n, (_, pe, fe) in enumerate(self.rx[:size]) if pe or fe), size)
            chars, self.rx = self.rx[:size], self.rx[size:]
            status = bytes([1, 0x60 | 4 * chars[-1][1] | 8 * chars[-1][2]]) if self.ftdi else b""
            self.bulk(self.reads.pop(0), status + bytes(c[0] for c in chars))
            if self.rx:
                self.flush() if self.ftdi else self.arm()

    def bulk(self, ident, data, status=0):
        self.send(101, ident, struct.pack("<BBHIH", self.endpoint, status, len(data), 0, 0) + data)
