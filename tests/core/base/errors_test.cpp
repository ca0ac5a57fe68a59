#include "core/base/errors.h"

#include <gmock/gmock.h>

namespace rtulab::test {

TEST(Error, IsWordedInTheLanguageInUseWhenItIsShown) {
    const Error error = fail(errors::kAtKey, "baud", fail(errors::kExpectedKind, "{}").value()).value();
    EXPECT_EQ(error.message(), "At baud: It must be {}.");
    setTranslator([](std::string_view english) {
        return english == errors::kAtKey.wording ? "{1} ({0})" : std::string(english);
    });
    EXPECT_EQ(error.message(), "It must be {}. (baud)");
    setTranslator(nullptr);
}

TEST(Error, TakesTheKindOfItsCause) {
    const Error error = fail(errors::kReplayFailed, "Level", fail(errors::kFileIsFolder, "x").value()).value();
    EXPECT_EQ(error.kind(), ErrorKind::FileUnusable);
    EXPECT_TRUE(error.is(errors::kReplayFailed) && error.is(errors::kFileIsFolder));
    EXPECT_FALSE(error.is(errors::kFileNotRead));
}

} // namespace rtulab::test
