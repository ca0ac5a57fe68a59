#include "core/runtime/problems.h"
#include "core/runtime/trend_set.h"
#include "tests/core/runtime/runtime_rig.h"
#include "tests/support/frames.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <optional>
#include <string>
#include <vector>

namespace rtulab::test {
namespace {

/// Reads are handed to the live values by the test, with times of its own.
class ProblemsTest : public RuntimeRig {
protected:
    ProblemsTest() { runtime.open({bus.id}, Reconnect::Never); }

    Outcome outcomeAt(Duration time, Status status, Bytes pdu = {}) const {
        return {.status = status,
                .request = {SlaveId{1}, hex("03 0000 0001")},
                .reply = pdu.empty() ? std::nullopt : std::optional(Message{SlaveId{1}, std::move(pdu)}),
                .time = Instant(time)};
    }
    void read(const Outcome& outcome) { runtime.values().add(bus.devices[0].id, outcome); }
    std::string listAt(Duration time) {
        problems.refresh(Instant(time));
        std::string text;
        for (const Problem& problem : problems.all())
            text += fmt::format("{} x{} [{}];", problem.title, problem.count, problem.fixTitle());
        return text;
    }

    Bus bus = add(Role::Master, "problems");
    Problems problems{document, runtime};
    TrendSet trends{document, runtime.values(), [](BusId) { return nullptr; }};
};

TEST_F(ProblemsTest, ACauseIsOneRowForAsLongAsItLasts) {
    for (const Duration time : {1s, 2s, 3s})
        read(outcomeAt(time, Status::Timeout));
    EXPECT_EQ(listAt(1h), "No reply x3 [Scan for it];");
    read(outcomeAt(2h, Status::Ok, hex("03 02 0001")));
    EXPECT_EQ(listAt(2h), "");
}

TEST_F(ProblemsTest, ACauseThatComesAndGoesLingers) {
    read(outcomeAt(1s, Status::Exception, hex("83 02")));
    read(outcomeAt(2s, Status::Ok, hex("03 02 0001")));
    EXPECT_EQ(listAt(5s), "Exception 02, illegal data address x1 [Find its registers];");
    EXPECT_EQ(listAt(7s), "");
}

TEST_F(ProblemsTest, DisconnectingEndsAllOfABus) {
    read(outcomeAt(1s, Status::Timeout));
    runtime.closeAll();
    EXPECT_EQ(listAt(1s), "");
}

TEST_F(ProblemsTest, AFixIsAnEditThatCanBeUndone) {
    Outcome swapped = outcomeAt(1s, Status::BadFrame);
    swapped.notes = {{NoteKind::CrcSwapped}};
    read(swapped);
    ASSERT_THAT(listAt(1s), testing::HasSubstr("[Accept swapped CRCs]"));
    ASSERT_TRUE(problems.applyFix(Problem(problems.all()[0])));
    EXPECT_EQ(document.workspace().buses[0].connection.rules.crcOrder, CrcOrder::AcceptSwapped);
    document.undo();
    EXPECT_EQ(document.workspace().buses[0].connection.rules.crcOrder, CrcOrder::Standard);
}

TEST_F(ProblemsTest, ATickedPointStartsWithItsRecentPastAndItsGaps) {
    read(outcomeAt(1h, Status::Ok, hex("03 02 0001")));
    read(outcomeAt(2h, Status::Ok, hex("03 02 0005")));
    read(outcomeAt(2h + 1s, Status::Timeout));
    read(outcomeAt(2h + 2s, Status::Ok, hex("03 02 0009")));
    ASSERT_TRUE(document.editDevice(bus.devices[0].id, "plot", [](Device& device) {
        Points points = *device.points;
        points[0].plotted = true;
        points[0].scale = 2;
        device.points = share(points);
    }));
    const History& history = trends.tracks().at(0).history;
    std::vector<std::optional<double>> values;
    values.reserve(history.size());
    for (std::size_t index = 0; index < history.size(); ++index)
        values.push_back(history.at(index).value);
    EXPECT_THAT(values, testing::ElementsAre(10, std::nullopt, 18));
}

} // namespace

} // namespace rtulab::test
