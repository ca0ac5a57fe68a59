#pragma once

#include "app/cli/command.h"
#include "core/files/capture/captured_record.h"
#include "core/files/json_object.h"
#include "core/files/save_file.h"
#include "core/runtime/live_value.h"
#include "core/runtime/traffic_names.h"
#include "core/traffic/record.h"

namespace rtulab::cli {

// Outcomes and frames, for people and as JSON.

/// Starts with `status`; has `exception`, `notes`, `advice` and `reply_ms` where they apply.
JsonObject outcomeJson(const Outcome& outcome);
/// Says on standard error what went wrong and what to try.
void tellAdvice(const Outcome& outcome);

/// Saves to the option's file, if it is given. The result of a run that is not `whole` replaces no earlier file.
Result<> saveResult(const Arguments& arguments, std::string_view option, std::string_view content, bool whole,
                    OldFile oldFile);

/// It has `points` where the record carries the values of a map's points.
JsonObject frameJson(const Record& record, const TrafficNames& names = {});
/// A frame field by field, for people.
void printExplanation(const Record& record, const TrafficNames& names = {});

/// Warns once if a map that was given for no slave in particular names the values of several.
class SharedMapWatch {
public:
    void inspect(const Record& record, const TrafficNames& names);

private:
    std::optional<SlaveId> first_;
    bool warned_ = false;
};

/// Prints live traffic, a line for each frame or run of noise.
class TrafficPrinter {
public:
    /// Times are given in seconds from `start`.
    explicit TrafficPrinter(bool json, Instant start = Clock::now()) : json_(json), start_(start) {}
    /// Each line then names its bus.
    void setBus(std::string name) { bus_ = std::move(name); }
    void setNames(TrafficNames names) { names_ = std::move(names); }

    /// `ends` is null unless it comes from a network capture.
    void print(const Record& record, const ConnectionEnds* ends);
    void print(const Records& records, std::size_t dropped = 0);

private:
    bool json_;
    Instant start_;
    std::optional<std::string> bus_;
    TrafficNames names_;
    SharedMapWatch sharedMap_;
    /// Each kind of advice is given once.
    Notes advised_;
};

} // namespace rtulab::cli
