#include "tests/support/child.h"

#include <csignal>
#include <spawn.h>
#include <stdexcept>
#include <sys/wait.h>
#include <unistd.h>

namespace rtulab::test {

Child::Child(std::vector<std::string> command) {
    std::vector<char*> arguments(command.size() + 1);
    for (std::size_t index = 0; index < command.size(); ++index)
        arguments[index] = command[index].data();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
        posix_spawn_file_actions_adddup2(&actions, fileno(output_), stream);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    const int error = posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw std::runtime_error(command[0] + " cannot be started");
}

Child::~Child() {
    if (!hasEnded()) {
        kill(id_, SIGKILL);
        waitpid(id_, nullptr, 0);
    }
    static_cast<void>(std::fclose(output_));
}

bool Child::hasEnded() {
    if (id_ != 0 && waitpid(id_, nullptr, WNOHANG) != 0)
        id_ = 0;
    return id_ == 0;
}

std::string Child::output() const {
    std::string text(65536, '\0');
    const ssize_t size = pread(fileno(output_), text.data(), text.size(), 0);
    text.resize(size > 0 ? static_cast<std::size_t>(size) : 0);
    return text;
}

} // namespace rtulab::test
