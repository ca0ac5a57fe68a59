#pragma once

#include <coroutine>
#include <exception>
#include <optional>
#include <utility>

namespace rtulab {

/// A procedure of several transactions, written as a coroutine. It starts when awaited, and destroying it cancels it.
///
/// Await into a named variable and pass named arguments: GCC 12 mishandles temporaries inside a co_await expression.
template <class T>
class [[nodiscard]] Task {
public:
    struct promise_type;
    using Handle = std::coroutine_handle<promise_type>;

    struct ResumeCaller : std::suspend_always {
        std::coroutine_handle<> await_suspend(Handle finished) noexcept { return finished.promise().caller; }
    };

    struct promise_type {
        std::optional<T> result;
        std::coroutine_handle<> caller = std::noop_coroutine();

        Task get_return_object() { return Task(Handle::from_promise(*this)); }
        std::suspend_always initial_suspend() noexcept { return {}; }
        ResumeCaller final_suspend() noexcept { return {}; }
        void return_value(T value) { result = std::move(value); }
        void unhandled_exception() { std::terminate(); }
    };

    Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
    Task& operator=(Task&& other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Task() {
        if (handle_)
            handle_.destroy();
    }

    void start() { handle_.resume(); }
    bool done() const { return handle_.done(); }

    bool await_ready() const { return false; }
    Handle await_suspend(std::coroutine_handle<> caller) {
        handle_.promise().caller = caller;
        return handle_;
    }
    T await_resume() { return std::move(*handle_.promise().result); }

private:
    explicit Task(Handle handle) : handle_(handle) {}

    Handle handle_;
};

class Master;

struct Done {};
/// A task that nothing awaits; it hands its results to a callback.
using Job = Task<Done>;

} // namespace rtulab
