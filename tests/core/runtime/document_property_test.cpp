#include "core/model/emulation.h"
#include "core/runtime/document.h"
#include "core/runtime/runtime.h"
#include "tests/support/property.h"

#include <QTemporaryDir>

namespace rtulab::test {
namespace {

/// Makes edits that between them touch every saved field.
class RandomEditor {
public:
    explicit RandomEditor(Random& random) : random_(random) {}

    void edit(Workspace& workspace) {
        if (workspace.buses.empty() || oneIn(10)) {
            workspace.addBus(anyOf<Role>(3));
            return;
        }
        const auto bus = itemOf(workspace.buses);
        if (oneIn(15))
            workspace.buses.erase(bus);
        else if (oneIn(15))
            bus->name = text();
        else if (oneIn(15))
            bus->role = anyOf<Role>(3);
        else if (oneIn(8))
            edit(bus->connection);
        else if (oneIn(10)) {
            RegisterView& view = bus->registerViews.emplace_back(RegisterView{slave(), block(), duration()});
            view.showAs(Block(view.block.table(), view.block.first()), {{TypeKind::F32}, ByteOrder::Cdab});
        } else
            edit(bus->devices);
    }

private:
    int below(int bound) { return static_cast<int>(random_.below(static_cast<std::size_t>(bound))); }
    bool oneIn(int count) { return below(count) == 0; }
    template <class Enum>
    Enum anyOf(int count) {
        return static_cast<Enum>(below(count));
    }
    template <class T>
    typename std::vector<T>::iterator itemOf(std::vector<T>& items) {
        return items.begin() + below(static_cast<int>(items.size()));
    }
    std::string text() {
        return std::array{"Tank", "锅炉 \"2\"", "=A1", "a\\b\n", "Slave"}[random_.below(5)] + std::to_string(below(3));
    }
    SlaveId slave() { return anyOf<SlaveId>(5); }
    Duration duration() { return 1ms + below(100'000) * 125us; }
    std::optional<Duration> anyDuration() { return oneIn(2) ? std::optional(duration()) : std::nullopt; }
    Block block() { return *Block::make(anyOf<Table>(4), anyOf<Address>(12), 1 + below(4)); }

    void edit(PortConfig& config) {
        config = {parseEndpoint(std::array{"", "virtual:", "virtual-bus:", "tcp://", "rtu+tcp://"}[random_.below(5)] +
                                text()),
                  {{50 + below(99'999), 7 + below(2), anyOf<Parity>(3), 1 + below(2)},
                   anyOf<Framing>(2),
                   anyOf<EchoMode>(3),
                   anyOf<CrcOrder>(3),
                   anyDuration(),
                   duration(),
                   anyDuration(),
                   below(9),
                   oneIn(2),
                   anyOf<Encoding>(2)},
                  oneIn(2),
                  anyOf<DirectionControl>(4),
                  anyOf<PinLevel>(3),
                  anyOf<PinLevel>(3),
                  duration()};
    }

    void edit(std::vector<Device>& devices) {
        if (devices.empty() || oneIn(6))
            return devices.push_back({.slave = slave()});
        const auto device = itemOf(devices);
        if (oneIn(12)) {
            devices.erase(device);
        } else if (oneIn(8)) {
            devices.emplace_back(Device(*device)).slave = slave();
        } else if (oneIn(6)) {
            std::tie(device->name, device->slave, device->enabled) = std::tuple{text(), slave(), oneIn(2)};
        } else if (oneIn(5)) {
            device->polling = {duration(),
                               anyDuration(),
                               anyDuration(),
                               {1 + below(125), oneIn(2)},
                               anyOf<WriteStyle>(3),
                               oneIn(2)
                                   ? std::optional<LogOptions>({text(), oneIn(2), oneIn(2), oneIn(2), 1 + below(3)})
                                   : std::nullopt};
        } else if (oneIn(2)) {
            edit(*device);
        } else {
            Points points = *device->points;
            (points.empty() || oneIn(2) ? points.emplace_back() : *itemOf(points)) = point();
            setPoints(*device, share(points));
        }
    }

    void edit(Device& device) {
        Emulation& emulation = device.emulation;
        const Block place = block();
        if (oneIn(3)) {
            holdValues(device, {{place, Words(place.size(), 1)}});
        } else if (oneIn(2)) {
            (oneIn(3) ? removeRange : addRange)(emulation.ranges, place);
        } else {
            emulation.identity[random_.below(emulation.identity.size())] = oneIn(3) ? "" : text();
            emulation.unsupported.insert(static_cast<FunctionCode>(1 + below(127)));
            emulation.zerosForUnmapped = oneIn(2);
            emulation.faults.push_back(*parseFault(fmt::format("delay:every={}:ms={}", 1 + below(9), below(999))));
        }
    }

    Point point() {
        const Block place = block();
        const auto type =
            holdsBits(place.table()) ? "bool" : std::array{"i16", "f32", "u64", "bits4-7"}[random_.below(4)];
        Point made{text(), place.table(), place.first(), *parseValueType(type), anyOf<ByteOrder>(4), oneIn(2)};
        made.served = std::array{"", "1", "sine(0,1,5)"}[random_.below(3)];
        made.plotted = oneIn(2);
        if (made.served != "1" && oneIn(2)) {
            std::tie(made.scale, made.offset, made.unit) =
                std::tuple{random_.fraction() + 0.1, random_.fraction(), text()};
            std::tie(made.decimals, made.low, made.high) =
                std::tuple{below(5), -random_.fraction(), random_.fraction()};
            made.labels = *Labels::parse("0=Off; bit3=Alarm");
        }
        return made;
    }

    Random& random_;
};

/// Compares every field but the ids, which a file does not hold.
bool isSameSetUp(const Workspace& one, Workspace other) {
    for (std::size_t index = 0; index < std::min(one.buses.size(), other.buses.size()); ++index) {
        const Bus& model = one.buses[index];
        Bus& bus = other.buses[index];
        bus.id = model.id;
        for (std::size_t at = 0; at < std::min(model.registerViews.size(), bus.registerViews.size()); ++at)
            bus.registerViews[at].id = model.registerViews[at].id;
        for (std::size_t at = 0; at < std::min(model.devices.size(), bus.devices.size()); ++at) {
            const auto same = [](const Point& wanted, Point point) { return point.id = wanted.id, point == wanted; };
            bus.devices[at].id = model.devices[at].id;
            if (std::ranges::equal(*model.devices[at].points, *bus.devices[at].points, same))
                bus.devices[at].points = model.devices[at].points;
        }
    }
    return one == other;
}

} // namespace

TEST(DocumentProperty, EditsUndoAndSavingAgreeWithAPlainListOfStates) {
    const QTemporaryDir folder;
    const std::string path = folder.filePath("site.rtulab").toStdString();
    holds(
        [&](std::uint64_t seed) {
            Random random(seed);
            Document document;
            RC_ASSERT(document.save(path).has_value());
            std::vector<Workspace> states{document.workspace()};
            std::size_t at = 0;
            Workspace saved = states[0];
            for (int step = 0; step < 80; ++step) {
                if (const std::size_t choice = random.below(16); choice < 2) {
                    document.undo();
                    at -= at > 0 ? 1 : 0;
                } else if (choice < 4) {
                    document.redo();
                    at += at + 1 < states.size() ? 1U : 0U;
                } else if (choice == 4) {
                    RC_ASSERT(document.save(path).has_value());
                    saved = states[at];
                    const auto reopened = loadWorkspace(path);
                    RC_ASSERT(refusal(reopened) == "accepted");
                    RC_ASSERT(isSameSetUp(saved, reopened->workspace));
                } else if (document.edit("edit", [&](Workspace& workspace) { RandomEditor(random).edit(workspace); }) &&
                           document.workspace() != states[at]) {
                    states.resize(++at);
                    states.push_back(document.workspace());
                }
                RC_ASSERT(bool(document.workspace() == states[at]));
                RC_ASSERT(document.isModified() == (states[at] != saved));
                RC_ASSERT(document.undoName().has_value() == (at > 0));
            }
        },
        60);
}

TEST(DocumentProperty, TheRuntimeFollowsEveryEditAndUndoAndSavesWhatReopens) {
    const QTemporaryDir folder;
    const std::string path = folder.filePath("site.rtulab").toStdString();
    holds(
        [&](std::uint64_t seed) {
            Random random(seed);
            Document document;
            const Runtime runtime(document);
            for (int step = 0; step < 80; ++step) {
                if (random.below(5) == 0)
                    document.undo();
                else
                    std::ignore =
                        document.edit("edit", [&](Workspace& workspace) { RandomEditor(random).edit(workspace); });
                for (const Bus& bus : document.workspace().buses) {
                    RC_ASSERT(bool(runtime.bus(bus.id)->definition() == bus));
                    RC_ASSERT(!runtime.bus(bus.id)->isActive());
                }
            }
            RC_ASSERT(document.save(path).has_value());
            RC_ASSERT(refusal(loadWorkspace(path)) == "accepted");
        },
        30);
}

} // namespace rtulab::test
