#include "core/registers/label.h"

#include "core/base/parse.h"
#include "core/base/text.h"

namespace rtulab {

Result<std::vector<Label>> parseLabels(std::string_view text) {
    constexpr std::size_t kMostLabels = 1000;
    std::vector<Label> labels;
    for (const std::string_view item : splitAny(text, ";\n")) {
        if (trimmed(item).empty())
            continue;
        const std::size_t equals = item.find_first_of("=:");
        const std::string key = lowered(trimmed(item.substr(0, equals)));
        const bool ofBit = key.starts_with("bit");
        const auto value =
            ofBit ? parseInteger(key.substr(3), 0, 63, "") : parseInteger(key, -0x7FFF'FFFF, 0x7FFF'FFFF, "");
        if (equals == std::string_view::npos || !value || labels.size() == kMostLabels)
            return invalid("{} is not a label. Write up to {} of them as in 0=Off; 1=On; bit3=Alarm.", inQuotes(item),
                           kMostLabels);
        labels.push_back({ofBit, *value, std::string(trimmed(item.substr(equals + 1)))});
    }
    return labels;
}

std::string labelsText(const std::vector<Label>& labels) {
    std::vector<std::string> items;
    items.reserve(labels.size());
    for (const Label& label : labels)
        items.push_back(fmt::format("{}{}={}", label.ofBit ? "bit" : "", label.key, label.text));
    return joined(items, "; ");
}

} // namespace rtulab
