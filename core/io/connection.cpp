#include "core/io/connection.h"

#include "core/io/driver.h"

#include <QThread>

#include <future>

namespace rtulab {
namespace {
constexpr auto kBatchInterval = 34ms;
}

struct Connection::Parts {
    QThread thread;
    QObject inThread;
    std::unique_ptr<Driver> driver;
    QTimer batchTimer;
    Instant lastBatch;
    std::future<void> closed;

    void scheduleBatch(Duration gathering) {
        const Duration wait = std::max<Duration>(lastBatch + kBatchInterval - Clock::now(), gathering);
        batchTimer.start(std::chrono::ceil<std::chrono::milliseconds>(wait));
    }
};

Connection::Connection(Engine& engine, Listener listener, Duration gathering)
    : listener_(std::move(listener)), mailbox_([this, gathering] {
          QMetaObject::invokeMethod(
              &parts_->batchTimer, [this, gathering] { parts_->scheduleBatch(gathering); }, Qt::QueuedConnection);
      }),
      parts_(std::make_unique<Parts>()) {
    // GLib's event loop takes longer over each wake-up than Qt's own, and the driver needs nothing from it.
    static const bool withoutGlib = qputenv("QT_NO_THREADED_GLIB", "1");
    std::ignore = withoutGlib;

    parts_->batchTimer.setSingleShot(true);
    QObject::connect(&parts_->batchTimer, &QTimer::timeout, [this] { deliver(); });
    parts_->inThread.moveToThread(&parts_->thread);
    parts_->thread.setObjectName("bus driver");
    parts_->thread.start();
    const Driver::Reports reports{relay<LinkState>(listener_.state), relay<LineErrors>(listener_.lineErrors)};
    QMetaObject::invokeMethod(&parts_->inThread, [this, &engine, reports] {
        parts_->driver = std::make_unique<Driver>(engine, mailbox_, reports);
    });
}

Connection::~Connection() {
    QMetaObject::invokeMethod(&parts_->inThread, [this] {
        parts_->driver.reset();
        parts_->thread.quit();
    });
    parts_->thread.wait();
}

void Connection::open(PortConfig config, Reconnect reconnect) {
    post([this, config = std::move(config), reconnect] { parts_->driver->open(config, reconnect); });
}

void Connection::close() {
    const auto done = std::make_shared<std::promise<void>>();
    parts_->closed = done->get_future();
    post([this, done] {
        parts_->driver->close();
        done->set_value();
    });
}

void Connection::waitUntilClosed() const {
    if (parts_->closed.valid())
        parts_->closed.wait();
}

void Connection::post(std::function<void()> action) {
    QMetaObject::invokeMethod(&parts_->inThread, [this, action = std::move(action)] { parts_->driver->run(action); });
}

void Connection::call(const std::function<void()>& action) {
    QMetaObject::invokeMethod(
        &parts_->inThread, [&] { parts_->driver->run(action); }, Qt::BlockingQueuedConnection);
}

void Connection::deliver() {
    parts_->lastBatch = Clock::now();
    const bool wasBacklogged = mailbox_.backlogged();
    Batch batch = mailbox_.take();
    auto from = std::make_move_iterator(batch.records.begin());
    const auto handOverUpTo = [&](std::size_t index) {
        const auto to = std::make_move_iterator(batch.records.begin() + static_cast<std::ptrdiff_t>(index));
        if (from != to)
            listener_.traffic(Records(std::exchange(from, to), to), std::exchange(batch.dropped, 0));
    };
    for (const auto& [index, line] : batch.lines) {
        handOverUpTo(index);
        line_ = line;
    }
    handOverUpTo(batch.records.size());
    for (const auto& call : batch.calls)
        call();
    // Polling has paused, and nothing else may wake the driver to let it go on.
    if (wasBacklogged)
        QMetaObject::invokeMethod(&parts_->inThread, [this] { parts_->driver->advance(); });
}

} // namespace rtulab
