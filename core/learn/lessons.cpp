#include "core/learn/lessons.h"

#include <array>

namespace rtulab {

std::span<const Lesson> lessons() {
    constexpr std::string_view read = "11 03 00 00 00 02 C6 9B";
    constexpr std::string_view values = "11 03 04 00 D7 01 F4 5B DD";
    static constexpr std::array<Lesson, 6> all{{
        {"Anatomy of a read",
         "A request says who, what, where and how many, and ends with a check. This one asks slave 17 (hex 11) to read "
         "holding registers (03), from address 0, two of them. Click each byte, then change the quantity and watch the "
         "CRC change with it.",
         read, values, false, 0, LessonView::Waveform},
        {"The reply and its byte count",
         "The slave repeats its address and the function, counts the data bytes, and sends each register high byte "
         "first. Two registers make a count of 4. The reply does not say which addresses these are: only the request "
         "does. Add a third value and watch the count.",
         read, values, true, 2, LessonView::Waveform},
        {"The CRC",
         "The sender runs each byte through a 16-bit register that starts at FFFF: XOR the byte in, then shift right "
         "eight times, with an XOR of A001 whenever a 1 drops out. What is left goes on the end, low byte first. Step "
         "through it, then flip a bit and see what the receiver gets.",
         read, values, false, 6, LessonView::CrcSteps},
        {"Silence is the delimiter",
         "RTU has no start or end character. A frame ends when the line has been silent for 3.5 characters (t3.5), and "
         "a "
         "pause of over 1.5 characters (t1.5) inside one makes it invalid. Above 19200 baud the two are fixed at 1750 "
         "and 750 "
         "microseconds. Change the baud rate and compare the silences with the bytes.",
         read, values, false, 7, LessonView::Waveform},
        {"Exceptions",
         "A slave that understands a request but cannot carry it out sets the top bit of the function, so the byte 03 "
         "becomes 83, "
         "and adds one byte that says why. An exception is good news about the wiring and the settings: a damaged "
         "request gets no answer at all.",
         "11 03 00 64 00 01 C7 45", "11 83 02 C1 34", true, 1, LessonView::Waveform},
        {"40001 against address 0",
         "Many manuals number holding registers from 40001. The 4 only names the table, and the rest counts from 1, "
         "while "
         "the wire counts from 0. So 40108 is address 107, hex 006B, and the 4 is never sent: function 03 stands for "
         "it. "
         "Type other addresses and watch the reference.",
         "11 03 00 6B 00 01 F7 46", "11 03 02 02 2B 38 F8", false, 2, LessonView::Waveform},
    }};
    return all;
}

} // namespace rtulab
