#pragma once

#include <span>
#include <string_view>

namespace rtulab {

enum class LessonView { CrcSteps, Waveform };

struct Lesson {
    std::string_view title;
    std::string_view text;
    /// In hex, with their CRCs.
    std::string_view request;
    std::string_view reply;
    bool startsOnReply;
    /// The byte whose field is selected at first.
    std::size_t focus;
    LessonView view;
};

std::span<const Lesson> lessons();

} // namespace rtulab
