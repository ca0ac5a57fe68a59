#include "core/io/virtual_bus.h"

#include "core/framing/uart.h"
#include "core/io/system/deadline_timer.h"

#include <QObject>

#include <deque>
#include <map>
#include <mutex>

namespace rtulab {
namespace {

/// Bytes are handed over in batches this far apart, each with the time at which it really ended.
constexpr Duration kDeliveryInterval = 2ms;
constexpr std::size_t kMaxInTransit = 65536;

class Node;

struct Wire {
    std::mutex mutex;
    std::vector<Node*> nodes;
};

/// A wire lasts for as long as a node is on it.
std::shared_ptr<Wire> wireNamed(const std::string& name) {
    static std::mutex mutex;
    static std::map<std::string, std::weak_ptr<Wire>> wires;
    const std::lock_guard lock(mutex);
    std::erase_if(wires, [](const auto& entry) { return entry.second.expired(); });
    std::shared_ptr<Wire> wire = wires[name].lock();
    if (!wire)
        wires[name] = wire = std::make_shared<Wire>();
    return wire;
}

class Node final : public Link {
public:
    Node(std::shared_ptr<Wire> wire, const LineSettings& line, Events events)
        : wire_(std::move(wire)), line_(line), events_(std::move(events)), timer_([this] { deliver(); }) {
        const std::lock_guard lock(wire_->mutex);
        wire_->nodes.push_back(this);
    }

    ~Node() override {
        const std::lock_guard lock(wire_->mutex);
        std::erase(wire_->nodes, this);
    }

    void write(ByteView bytes, PeerId /*to*/) override {
        const std::lock_guard lock(wire_->mutex);
        const Instant start = std::max(Clock::now(), sentUntil_);
        const Duration length = line_.transmissionTime(bytes.size());
        sentUntil_ = start + length;
        for (Node* node : wire_->nodes)
            if (node != this)
                node->hear(resample(bytes, line_, node->line_), start, length);
    }

    LineSettings setLine(const LineSettings& line) override {
        const std::lock_guard lock(wire_->mutex);
        return line_ = line;
    }

    bool inputWaiting() const override {
        const std::lock_guard lock(wire_->mutex);
        return !inTransit_.empty() && inTransit_.front().first <= Clock::now();
    }

private:
    /// In the sender's thread, with the bus locked.
    void hear(const Bytes& bytes, Instant start, Duration length) {
        const auto count = static_cast<std::int64_t>(bytes.size());
        std::int64_t sent = 0;
        for (const Byte byte : bytes) {
            const Instant end = start + length * ++sent / count;
            // Two senders at once get their bytes mixed.
            if (inTransit_.size() < kMaxInTransit)
                inTransit_.emplace(std::ranges::upper_bound(inTransit_, end, {}, &std::pair<Instant, Byte>::first), end,
                                   byte);
        }
        QMetaObject::invokeMethod(
            &inOwnThread_, [this] { deliver(); }, Qt::QueuedConnection);
    }

    void deliver() {
        std::unique_lock lock(wire_->mutex);
        while (!inTransit_.empty() && inTransit_.front().first <= Clock::now()) {
            const auto [time, byte] = inTransit_.front();
            inTransit_.pop_front();
            lock.unlock();
            events_.received({&byte, 1}, time, {});
            lock.lock();
        }
        timer_.set(inTransit_.empty() ? kNever
                                      : std::clamp(Clock::now() + kDeliveryInterval, inTransit_.front().first,
                                                   inTransit_.back().first));
    }

    std::shared_ptr<Wire> wire_;
    LineSettings line_;
    Events events_;
    DeadlineTimer timer_;
    QObject inOwnThread_;
    std::deque<std::pair<Instant, Byte>> inTransit_;
    Instant sentUntil_;
};

} // namespace

std::unique_ptr<Link> joinVirtualBus(const std::string& name, const LineSettings& line, const Link::Events& events) {
    return std::make_unique<Node>(wireNamed(name), line, events);
}

} // namespace rtulab
