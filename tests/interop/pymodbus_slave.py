"""usage: pymodbus_slave.py ascii PORT | rtu+tcp TCP_PORT     An independent slave at address 17."""
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server import StartSerialServer, StartTcpServer
from pymodbus.transaction import ModbusAsciiFramer, ModbusRtuFramer

device = ModbusSlaveContext(hr=ModbusSequentialDataBlock(0, [1000, 1001, 1002]), zero_mode=True)
context = ModbusServerContext(slaves={17: device}, single=False)
if sys.argv[1] == "ascii":
    StartSerialServer(context=context, framer=ModbusAsciiFramer, port=sys.argv[2])
else:
    StartTcpServer(context=context, framer=ModbusRtuFramer, address=("127.0.0.1", int(sys.argv[2])))
