#include "core/slave/slave_definition.h"

#include "core/base/errors.h"
#include "core/protocol/payloads.h"
#include "core/registers/generator.h"

namespace rtulab {

Result<> checkEmulationSize(const std::vector<SlaveDefinition>& devices) {
    constexpr std::size_t kMaxEmulatedPoints = 5'000'000;
    std::size_t points = 0;
    for (const SlaveDefinition& device : devices)
        points += device.points->size();
    if (points > kMaxEmulatedPoints)
        return fail(errors::kEmulationTooLarge, points, kMaxEmulatedPoints);
    return {};
}

Result<BlockValues> parseRangeSetting(std::string_view text) {
    const std::size_t colon = text.find(':');
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || colon > equals)
        return fail(errors::kRangeSyntax, inQuotes(text));
    const auto table = kTableNames.parse(text.substr(0, colon), phrase("The table"));
    if (!table)
        return failureOf(table);
    const auto first = parseAddress(text.substr(colon + 1, equals - colon - 1));
    if (!first)
        return failureOf(first);
    const auto values = parseValueList(*table, text.substr(equals + 1));
    if (!values)
        return failureOf(values);
    return Block::make(*table, *first, static_cast<int>(values->size())).map([&](const Block& block) {
        return BlockValues{block, *values};
    });
}

void addRange(std::vector<BlockValues>& ranges, const Block& block) {
    const auto touches = [&](const BlockValues& range) {
        return range.block.table() == block.table() &&
               range.block.spanning(block).count() <= range.block.count() + block.count();
    };
    Block whole = block;
    for (const BlockValues& range : ranges)
        if (touches(range))
            whole = whole.spanning(range.block);
    RegisterStore store({whole});
    for (const BlockValues& range : ranges)
        store.setValues(range.block, range.values);
    std::erase_if(ranges, touches);
    ranges.push_back({whole, store.values(whole)});
}

void removeRange(std::vector<BlockValues>& ranges, const Block& block) {
    std::vector<BlockValues> kept;
    for (const BlockValues& range : ranges) {
        const auto keep = [&](int first, int last) {
            if (const auto part = Block::make(block.table(), static_cast<Address>(first), last - first + 1))
                kept.push_back({*part, {range.part(*part).begin(), range.part(*part).end()}});
        };
        if (!range.block.overlaps(block)) {
            kept.push_back(range);
            continue;
        }
        keep(number(range.block.first()), number(block.first()) - 1);
        keep(number(block.last()) + 1, number(range.block.last()));
    }
    ranges = std::move(kept);
}

SlaveDefinition cloneOf(SlaveDefinition definition, const std::vector<BlockValues>& values) {
    std::vector<Block> blocks;
    blocks.reserve(values.size());
    for (const BlockValues& each : values)
        blocks.push_back(each.block);
    RegisterStore store(blocks);
    for (const BlockValues& each : values)
        store.setValues(each.block, each.values);
    Points points = *definition.points;
    for (Point& point : points) {
        point.plotted = false;
        if (!store.cells(point.block()).empty())
            point.served.clear();
    }
    definition.points = share(std::move(points));
    return withValuesOf(std::move(definition), store);
}

PointList pointsOf(const SlaveDefinition& definition) {
    Points points = *definition.points;
    std::vector<Block> blocks;
    for (const Point& point : points)
        blocks.push_back(point.block());
    const RegisterStore covered(blocks);
    for (const BlockValues& range : definition.ranges)
        for (int index = 0; index < range.block.count() && points.size() < kMaxPoints; ++index)
            if (covered.cells({range.block.table(), range.block.at(index)}).empty())
                points.push_back(rawPoint(range.block.table(), range.block.at(index)));
    return share(std::move(points));
}

SlaveDefinition withValuesOf(SlaveDefinition definition, const RegisterStore& store) {
    for (BlockValues& range : definition.ranges)
        range.values = store.values(range.block);
    std::optional<Points> changed;
    for (std::size_t index = 0; index < definition.points->size(); ++index) {
        const Point& point = (*definition.points)[index];
        if (generatorOf(point) || store.cells(point.block()).empty())
            continue;
        const Words held = store.values(point.block());
        const auto defined = parseShown(point, point.served).and_then([&](const Value& value) {
            return encodePoint(point, value, held[0]);
        });
        if (defined.value_or(Words(held.size())) == held)
            continue;
        const auto value = readPoint(point, held);
        Point updated = point;
        updated.served = value ? printable(valueText(*value)) : "";
        // A NaN or a bad BCD digit has no text that gives it back, so its registers are kept raw.
        if (!value || updated.served != valueText(*value) || !checkServed(updated)) {
            if (std::ranges::find(definition.ranges, point.block(), &BlockValues::block) == definition.ranges.end())
                definition.ranges.push_back({point.block(), held});
            continue;
        }
        if (!changed)
            changed = *definition.points;
        (*changed)[index] = std::move(updated);
    }
    if (changed)
        definition.points = share(std::move(*changed));
    return definition;
}

} // namespace rtulab
