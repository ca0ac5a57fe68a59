#pragma once

#include "core/base/result.h"

#include <memory>

class QFile;

namespace rtulab {

/// A file that is written as things happen. Each write reaches the system at once, so a kill loses nothing of it.
class OutputFile {
public:
    enum class Existing { Replace, Append };
    static Result<OutputFile> open(const std::string& path, Existing existing);

    OutputFile(OutputFile&& other) noexcept;
    OutputFile& operator=(OutputFile&& other) noexcept;
    ~OutputFile();

    /// Writes all of it or, as far as the system lets it, none.
    Result<> write(std::string_view bytes);

private:
    explicit OutputFile(const std::string& path);
    Failure trouble() const;

    std::unique_ptr<QFile> file_;
};

} // namespace rtulab
