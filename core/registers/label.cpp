#include "core/registers/label.h"

#include "core/base/errors.h"
#include "core/base/parse.h"
#include "core/base/text.h"

#include <algorithm>

namespace rtulab {

struct Labels::Shared {
    std::string source;
    std::vector<Label> items;
};

Result<Labels> Labels::parse(std::string_view text) {
    constexpr std::size_t kMaxLabels = 1000;
    auto shared = std::make_shared<Shared>(Shared{std::string(text), {}});
    std::vector<Label>& labels = shared->items;
    for (const std::string_view item : splitAny(shared->source, ";\n")) {
        if (trimmed(item).empty())
            continue;
        const std::size_t equals = item.find_first_of("=:");
        const std::string key = lowered(trimmed(item.substr(0, equals)));
        const bool ofBit = key.starts_with("bit");
        const auto value =
            ofBit ? parseInteger(key.substr(3), 0, 63, "") : parseInteger(key, -0x7FFF'FFFF, 0x7FFF'FFFF, "");
        if (equals == std::string_view::npos || !value || labels.size() == kMaxLabels)
            return fail(errors::kNotALabel, inQuotes(item), kMaxLabels);
        labels.push_back({ofBit, *value, trimmed(item.substr(equals + 1))});
    }
    labels.shrink_to_fit();
    Labels parsed;
    if (!labels.empty())
        parsed.shared_ = std::move(shared);
    return parsed;
}

std::span<const Label> Labels::items() const {
    return shared_ ? shared_->items : std::span<const Label>();
}

bool Labels::operator==(const Labels& other) const {
    return shared_ == other.shared_ || std::ranges::equal(items(), other.items());
}

std::string Labels::text() const {
    std::vector<std::string> parts;
    for (const Label& label : items())
        parts.push_back(fmt::format("{}{}={}", label.ofBit ? "bit" : "", label.key, label.text));
    return joined(parts, "; ");
}

} // namespace rtulab
