#pragma once

#include "core/base/random.h"
#include "core/base/time.h"
#include "core/registers/point.h"

#include <optional>

namespace rtulab {

enum class GeneratorKind : Byte { Sine, Ramp, Random, Walk, Counter, Toggle, Replay };
constexpr Names<GeneratorKind, 7> kGeneratorNames{{"sine", "ramp", "random", "walk", "counter", "toggle", "replay"}};

/// As in MIN, MAX, SECONDS.
std::span<const std::string_view> generatorParameters(GeneratorKind kind);

/// A call such as sine(18,24,60), taken apart but not checked.
struct GeneratorCall {
    GeneratorKind kind;
    std::vector<std::string> arguments;

    std::string text() const;
};
/// Empty for a constant.
std::optional<GeneratorCall> parseGeneratorCall(std::string_view text);
/// Empty for a constant; a text is always one, whatever it looks like.
std::optional<GeneratorCall> generatorOf(const Point& point);

/// A changing value, in the shown unit. Sine, ramp, counter and toggle follow the time. Random, walk and replay take
/// one step with each read, so that a seed gives a master the same values however it times its polls.
class Generator {
public:
    static Result<Generator> make(const GeneratorCall& call, std::shared_ptr<const std::vector<double>> replayed,
                                  Random random);

    double valueAt(Duration elapsed) const;
    void step();

private:
    Generator() = default;

    GeneratorKind kind_{};
    std::array<double, 3> parameters_{};
    std::shared_ptr<const std::vector<double>> replayed_;
    Random random_;
    double current_ = 0;
    std::size_t row_ = 0;
};

/// Checks that the emulator could serve the point's constant or generator. A replay's file is not looked at.
Result<> checkServed(const Point& point);
/// Clears a value that the point's new type cannot hold.
void dropUnservable(Point& point);

} // namespace rtulab
