#include "core/commission/survey.h"

#include "core/base/errors.h"
#include "core/master/master.h"
#include "core/protocol/functions/read.h"

#include <set>

namespace rtulab {
namespace {

constexpr int kSilencesUntilAbsent = 6;
constexpr int kMinProbes = 100;

int strideAt(const SurveyPlan& plan, int offset) {
    const int growing = offset < 10 ? 1 : offset < 300 ? 10 : offset < 2000 ? 50 : offset < 10'000 ? 100 : 500;
    const int span = number(plan.to) - number(plan.from) + 1;
    for (const int round : {500, 100, 50, 20, 10, 5, 2})
        if (!plan.step && round <= growing && round * kMinProbes <= span)
            return round;
    return plan.step.value_or(1);
}

std::set<int> gridOf(const SurveyPlan& plan) {
    std::set<int> grid{number(plan.to)};
    for (int address = number(plan.from); address <= number(plan.to);) {
        grid.insert(address);
        const int stride = strideAt(plan, address - number(plan.from));
        address += stride - address % stride;
    }
    // Maps also like to start at round hex numbers, and at references mistaken for addresses.
    for (int address = 0; !plan.step && address < kTableSize; address += address < 0x1000 ? 0x100 : 0x1000)
        grid.insert(address);
    if (!plan.step)
        grid.insert({1001, 10'001, 30'001, 40'001});
    std::erase_if(grid, [&](int address) { return address < number(plan.from) || address > number(plan.to); });
    return grid;
}

class Surveyor {
public:
    Surveyor(Master& master, SlaveId slave) : master_(master) {
        request_.message.slave = slave;
        request_.urgency = Urgency::Poll;
    }

    /// A damaged reply proves nothing either way, so it is asked again.
    Task<bool> canRead(Table table, int first, int count) {
        request_.message.pdu = *readPdu(*Block::make(table, static_cast<Address>(first), count));
        for (int attempt = 0; attempt < 3; ++attempt) {
            last = co_await master_.ask(request_);
            ++requests;
            answered = answered || last.answered();
            if (last.status == Status::Timeout || (last.answered() && last.exception() != ExceptionCode::Busy))
                break;
        }
        co_return last.ok();
    }

    /// The last readable address from `known` towards `limit`. Halving also copes with a device's own size limit.
    Task<int> extend(Table table, int known, int limit) {
        const int direction = limit > known ? 1 : -1;
        for (int size = maxReadCount(table); (size = std::min(size, std::abs(limit - known))) > 0;) {
            const bool readable = co_await canRead(table, direction > 0 ? known + 1 : known - size, size);
            if (readable)
                known += direction * size;
            else
                size /= 2;
        }
        co_return known;
    }

    Outcome last;
    std::size_t requests = 0;
    bool answered = false;

private:
    Master& master_;
    Request request_;
};

} // namespace

std::string SurveyPlan::coverageText() const {
    const int finest = strideAt(*this, 0);
    const int coarsest = strideAt(*this, number(to) - number(from));
    if (coarsest == 1)
        return phrase("Every address from {} to {} is tried.", number(from), number(to));
    return phrase("Addresses from {} to {} are tried in steps of {}, so a shorter range between two steps can be "
                  "missed. The ends of those found are exact. "
                  "Narrow the search or set a step to look closer.",
                  number(from), number(to),
                  finest == coarsest ? std::to_string(finest)
                                     : phrase("{} at the start, growing to {}", finest, coarsest));
}

Job surveyDevice(Master& master, SurveyPlan plan, std::function<void(SurveyProgress)> report) {
    const std::set<int> grid = gridOf(plan);
    Surveyor surveyor(master, plan.slave);
    SurveyProgress progress;
    for (std::size_t index = 0; index < plan.tables.size(); ++index) {
        const Table table = plan.tables[index];
        int searchedUpTo = number(plan.from) - 1;
        int silences = 0;
        std::size_t tried = 0;
        for (const int address : grid) {
            progress.share =
                (static_cast<double>(index) + static_cast<double>(tried++) / static_cast<double>(grid.size())) /
                static_cast<double>(plan.tables.size());
            if (address <= searchedUpTo)
                continue;
            const bool readable = co_await surveyor.canRead(table, address, 1);
            if (surveyor.last.exception() == ExceptionCode::IllegalFunction ||
                (!surveyor.answered && ++silences == kSilencesUntilAbsent))
                break;
            if (readable) {
                const int first = co_await surveyor.extend(table, address, searchedUpTo + 1);
                const int last = co_await surveyor.extend(table, address, number(plan.to));
                progress.found = *Block::make(table, static_cast<Address>(first), last - first + 1);
            }
            searchedUpTo = readable ? number(progress.found->last()) + 1 : address;
            progress.requests = surveyor.requests;
            report(progress);
            progress.found.reset();
        }
    }
    progress.share = 1;
    progress.requests = surveyor.requests;
    progress.finished = true;
    if (!surveyor.answered)
        progress.failure = surveyor.last;
    report(progress);
    co_return {};
}

Result<Points> pointsOfRanges(const std::vector<Block>& ranges) {
    Points points;
    for (const Block& range : ranges) {
        if (points.size() + range.size() > kMaxPoints)
            return fail(errors::kSurveyTooLarge, kMaxPoints);
        for (int index = 0; index < range.count(); ++index)
            points.push_back(rawPoint(range.table(), range.at(index)));
    }
    return points;
}

} // namespace rtulab
