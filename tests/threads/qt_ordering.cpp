// Debian's Qt is not built with ThreadSanitizer, which therefore cannot see Qt's own locks. The linker wraps the calls
// by which we hand work between threads, and these tell it of just the ordering that Qt promises for each.
#include <QThread>

void acquire(void* token) asm("__tsan_acquire");
void release(void* token) asm("__tsan_release");

using Slot = QtPrivate::QSlotObjectBase;

bool realInvoke(QObject* object, Slot* slot, Qt::ConnectionType type, void* result) asm("__real_" INVOKE);
bool wrappedInvoke(QObject* object, Slot* slot, Qt::ConnectionType type, void* result) asm("__wrap_" INVOKE);
bool realWait(QThread* thread, QDeadlineTimer deadline) asm("__real_" WAIT);
bool wrappedWait(QThread* thread, QDeadlineTimer deadline) asm("__wrap_" WAIT);
void realStart(QThread* thread, QThread::Priority priority) asm("__real_" START);
void wrappedStart(QThread* thread, QThread::Priority priority) asm("__wrap_" START);

namespace {

/// A queued call happens after it was made, and a blocking one also before its caller goes on.
class OrderedSlot final : public Slot {
public:
    OrderedSlot(Slot* inner, void* waitingCaller) : Slot(&perform), inner_(inner), waitingCaller_(waitingCaller) {}

private:
    static void perform(int operation, Slot* base, QObject* receiver, void** arguments, bool* /*result*/) {
        auto* self = static_cast<OrderedSlot*>(base);
        acquire(self);
        if (operation == Call) {
            self->inner_->call(receiver, arguments);
            // Either thread may be the one that destroys it.
            release(self);
            if (self->waitingCaller_ != nullptr)
                release(self->waitingCaller_);
        } else if (operation == Destroy) {
            self->inner_->destroyIfLastRef();
            delete self;
        }
    }

    Slot* inner_;
    void* waitingCaller_;
};

} // namespace

bool wrappedInvoke(QObject* object, Slot* slot, Qt::ConnectionType type, void* result) {
    int done = 0;
    const bool blocks = type == Qt::BlockingQueuedConnection;
    auto* ordered = new OrderedSlot(slot, blocks ? &done : nullptr);
    release(ordered);
    const bool invoked = realInvoke(object, ordered, type, result);
    if (blocks)
        acquire(&done);
    return invoked;
}

void wrappedStart(QThread* thread, QThread::Priority priority) {
    QObject::connect(thread, &QThread::finished, [thread] { release(thread); });
    realStart(thread, priority);
}

bool wrappedWait(QThread* thread, QDeadlineTimer deadline) {
    const bool finished = realWait(thread, deadline);
    acquire(thread);
    return finished;
}
