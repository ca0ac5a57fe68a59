#include "app/cli/command.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/files/save_file.h"

namespace rtulab::cli {

Options operator+(Options options, const Options& more) {
    options.insert(options.end(), more.begin(), more.end());
    return options;
}

std::vector<std::string> Arguments::all(std::string_view name) const {
    const auto found = values_.find(name);
    return found != values_.end() ? found->second : std::vector<std::string>();
}

std::string Arguments::text(std::string_view name, std::string_view fallback) const {
    return has(name) ? joined(all(name), " ") : std::string(fallback);
}

int Arguments::integer(std::string_view name, int fallback, int lowest, int highest) {
    return has(name) ? take(parseInteger(text(name), lowest, highest, name), fallback) : fallback;
}

std::optional<Duration> Arguments::milliseconds(std::string_view name, Duration lowest, Duration highest) {
    if (!has(name))
        return std::nullopt;
    return fromMilliseconds(take(parseRealWithin(text(name), toMilliseconds(lowest), toMilliseconds(highest),
                                                 phrase("{}, in milliseconds,", name))));
}

void Arguments::reject(const Error& error) {
    if (verdict_)
        verdict_ = Failure(error);
}

void Arguments::exclude(std::string_view name, std::initializer_list<std::string_view> others) {
    for (const std::string_view other : others)
        if (has(name) && has(other))
            reject(fail(errors::kOptionsExclude, name, other).value());
}

void Arguments::claimOutput(std::string_view name) {
    if (!has(name))
        return;
    const std::string path = text(name);
    if (const auto free = FileClaim::checkUnclaimed(path).and_then([&] { return checkSavable(path); }); !free)
        reject(free.error());
    claim(path, phrase("the file of {}", name));
}

} // namespace rtulab::cli
