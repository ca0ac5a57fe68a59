#include "core/base/random.h"
#include "core/protocol/crc.h"
#include "core/traffic/transceiver.h"
#include "tests/support/frames.h"

#include <benchmark/benchmark.h>

namespace rtulab::test {
namespace {

Bytes noise(std::size_t size) {
    Random random(1);
    Bytes bytes(size);
    for (Byte& byte : bytes)
        byte = static_cast<Byte>(random.next());
    return bytes;
}

void crc(benchmark::State& state) {
    const Bytes bytes = noise(256);
    for ([[maybe_unused]] const auto round : state)
        benchmark::DoNotOptimize(crc16(bytes));
    state.SetBytesProcessed(state.iterations() * 256);
}

/// All the way to paired and diagnosed records, in pieces of a USB packet's size.
void receive(benchmark::State& state, ByteView stream) {
    for ([[maybe_unused]] const auto round : state) {
        Transceiver line({}, {});
        for (std::size_t at = 0; at < stream.size(); at += 62) {
            line.handleBytes(stream.subspan(at, std::min<std::size_t>(62, stream.size() - at)), {});
            while (auto record = line.poll())
                benchmark::DoNotOptimize(record);
        }
    }
    state.SetBytesProcessed(state.iterations() * std::ssize(stream));
    state.SetComplexityN(std::ssize(stream));
}

void framerOnCleanTraffic(benchmark::State& state) {
    const auto registers = static_cast<Byte>(state.range());
    Bytes stream;
    while (stream.size() < 1 << 20)
        append(stream, withCrc({17, 3, 0, 0, 0, registers}) + readReply(17, unpackWords(noise(2U * registers))));
    receive(state, stream);
}

void framerOnNoise(benchmark::State& state) {
    receive(state, noise(static_cast<std::size_t>(state.range())));
}

BENCHMARK(crc);
BENCHMARK(framerOnCleanTraffic)->Arg(1)->Arg(10)->Arg(125);
BENCHMARK(framerOnNoise)->RangeMultiplier(4)->Range(1 << 14, 1 << 22)->Complexity();

} // namespace
} // namespace rtulab::test

BENCHMARK_MAIN();
