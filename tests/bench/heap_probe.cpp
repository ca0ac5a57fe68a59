// Preloaded into a program, it prints the bytes of heap in use on each SIGUSR1. Unlike the resident size, that figure
// has no high-water mark, so a short run shows a leak of a few bytes to a transaction.
#include <csignal>
#include <cstdio>
#include <thread>

#include <malloc.h>

namespace {

[[gnu::constructor]] void startProbe() {
    // The thread starts with every signal blocked, so that it takes none of the program's.
    sigset_t all;
    sigset_t others;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &others);
    std::thread([] {
        sigset_t asking;
        sigemptyset(&asking);
        sigaddset(&asking, SIGUSR1);
        for (int signal = 0; sigwait(&asking, &signal) == 0;) {
            const struct mallinfo2 heap = mallinfo2();
            static_cast<void>(std::fprintf(stderr, "heap %zu\n", heap.uordblks + heap.hblkhd));
        }
    }).detach();
    sigaddset(&others, SIGUSR1);
    pthread_sigmask(SIG_SETMASK, &others, nullptr);
}

} // namespace
