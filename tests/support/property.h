#pragma once

#include "core/base/random.h"
#include "tests/support/frames.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace rtulab::test {

/// Checks a property from a fixed seed, so that a failure repeats.
template <class Property>
void holds(Property property, int cases = 300) {
    const rc::detail::TestParams parameters{.seed = 1, .maxSuccess = cases};
    const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << report.str();
}

inline Bytes randomBytes(Random& random, std::size_t count) {
    Bytes bytes(count);
    for (Byte& byte : bytes)
        byte = static_cast<Byte>(random.next());
    return bytes;
}

} // namespace rtulab::test
