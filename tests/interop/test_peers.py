"""Our master and slave against programs that we did not write."""
import re

from pymodbus.client import ModbusSerialClient

from harness import LIBMODBUS, Cable, Case, Running

DEVICE = ["--slave", 17, "--set", "holding:0=10,11,12,13", "--set", "input:5=50,51", "--set", "coil:0=1,0,1,0",
          "--set", "discrete:0=0,1"]


class OurSlave(Case):
    def test_mbpoll_reads_and_writes_every_table(self):
        port = self.served(*DEVICE)

        def mbpoll(table, first, *rest, status=0):
            done = self.run_program("mbpoll", "-m", "rtu", "-a", 17, "-P", "none", "-o", 10, "-0", "-1", "-t", table,
                                    "-r", first, port, *rest, status=status)
            return [int(value) for value in re.findall(r"^\[\d+\]:\s+(\d+)", done.stdout, re.M)] or done.stderr

        self.assertEqual(mbpoll(3, 5, "-c", 2), [50, 51])
        self.assertEqual(mbpoll(1, 0, "-c", 2), [0, 1])
        mbpoll(4, 0, 99)
        mbpoll(4, 2, 7, 8)
        self.assertEqual(mbpoll(4, 0, "-c", 4), [99, 11, 7, 8])
        mbpoll(0, 0, 0)
        mbpoll(0, 2, 0, 1)
        self.assertEqual(mbpoll(0, 0, "-c", 4), [0, 0, 0, 1])
        self.assertIn("Illegal data address", mbpoll(4, 3, "-c", 2, status=1))

    def test_pymodbus_reads_and_writes_every_table(self):
        client = self.own(ModbusSerialClient(self.served(*DEVICE), timeout=10, strict=False))
        self.assertEqual(client.read_input_registers(5, 2, slave=17).registers, [50, 51])
        self.assertEqual(client.read_discrete_inputs(0, 2, slave=17).bits[:2], [False, True])
        client.write_register(0, 99, slave=17)
        client.write_registers(2, [7, 8], slave=17)
        self.assertEqual(client.read_holding_registers(0, 4, slave=17).registers, [99, 11, 7, 8])
        client.write_coil(1, True, slave=17)
        client.write_coils(2, [False, True], slave=17)
        self.assertEqual(client.read_coils(0, 4, slave=17).bits[:4], [True, True, False, True])
        self.assertEqual(client.read_holding_registers(4, 1, slave=17).exception_code, 2)


class OurMaster(Case):
    def setUp(self):
        cable = self.own(Cable())
        self.own(Running([LIBMODBUS, "slave", cable.left, 19200])).await_message("Serving")
        self.target = [cable.right, "--slave", 17, "--timeout", 10000]

    def test_reads_every_table_of_libmodbus_at_the_largest_counts(self):
        self.assertEqual(self.values(*self.target, "--address", 0, "--count", 125), list(range(1000, 1125)))
        self.assertEqual(self.values(*self.target, "--ref", 30003, "--count", 2), [2002, 2003])
        self.assertEqual(self.values(*self.target, "--table", "discrete", "--address", 0, "--count", 2000),
                         [int(n % 3 == 0) for n in range(2000)])

    def test_writes_libmodbus_with_all_four_functions(self):
        self.cli("write", *self.target, "--address", 0, "0xFFFF")
        self.cli("write", *self.target, "--address", 1, *range(123))
        self.assertEqual(self.values(*self.target, "--address", 0, "--count", 125), [65535, *range(123), 1124])
        self.cli("write", *self.target, "--table", "coil", "--address", 0, 1)
        self.cli("write", *self.target, "--table", "coil", "--address", 7, 1, 0, 1)
        self.assertEqual(self.values(*self.target, "--ref", "00001", "--count", 10), [1, 0, 0, 0, 0, 0, 0, 1, 0, 1])

    def test_an_exception_has_a_code_and_no_values(self):
        [poll] = self.lines("read", *self.target, "--address", 2099, "--count", 2, status=1)
        self.assertEqual((poll["status"], poll["exception"], "values" in poll), ("exception", 2, False))
