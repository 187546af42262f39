// The system's Qt is not built for ThreadSanitizer, which so cannot see that a thread pool and a
// queued call put work in order. The linker sends our calls of them through here to tell it.

#include <QCoreApplication>
#include <QThreadPool>

#include <sanitizer/tsan_interface.h>

#define POOL_START "_ZN11QThreadPool5startESt8functionIFvvEEi"
#define POOL_WAIT "_ZN11QThreadPool11waitForDoneEi"
#define INVOKE                                                                                     \
    "_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14Connection"   \
    "TypeEPv"

using Slot = QtPrivate::QSlotObjectBase;

void realStart(QThreadPool*, std::function<void()>, int) asm("__real_" POOL_START);
void seenStart(QThreadPool*, std::function<void()>, int) asm("__wrap_" POOL_START);
bool realWait(QThreadPool*, int) asm("__real_" POOL_WAIT);
bool seenWait(QThreadPool*, int) asm("__wrap_" POOL_WAIT);
bool realInvoke(QObject*, Slot*, Qt::ConnectionType, void*) asm("__real_" INVOKE);
bool seenInvoke(QObject*, Slot*, Qt::ConnectionType, void*) asm("__wrap_" INVOKE);

namespace {

/// Runs, and lets go of, a queued call only after what came before it was queued.
class SeenSlot final : public Slot {
public:
    explicit SeenSlot(Slot* inner) : Slot(&handle), inner_(inner) { __tsan_release(inner); }

private:
    static void handle(int operation, Slot* self, QObject* receiver, void** arguments, bool*) {
        auto* slot = static_cast<SeenSlot*>(self);
        __tsan_acquire(slot->inner_);
        if (operation == Call) {
            slot->inner_->call(receiver, arguments);
        } else if (operation == Destroy) {
            slot->inner_->destroyIfLastRef();
            delete slot;
        }
    }

    Slot* inner_;
};

} // namespace

void seenStart(QThreadPool* pool, std::function<void()> work, int priority) {
    auto* held = new std::function<void()>(std::move(work));
    const auto run = [pool, held] {
        __tsan_acquire(held);
        (*held)();
        delete held;
        __tsan_release(pool);
    };
    __tsan_release(held);
    realStart(pool, run, priority);
}

bool seenWait(QThreadPool* pool, int milliseconds) {
    const bool done = realWait(pool, milliseconds);
    __tsan_acquire(pool);
    return done;
}

bool seenInvoke(QObject* receiver, Slot* slot, Qt::ConnectionType type, void* result) {
    return realInvoke(receiver, new SeenSlot(slot), type, result);
}
